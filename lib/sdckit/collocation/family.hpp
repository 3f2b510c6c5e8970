// The 24 node families.
#pragma once

#include "sdckit/method.hpp"
#include "sdckit/number/real.hpp"

namespace sdckit::detail {

struct Family {
  NodeType node_type;
  QuadType quad_type;
  int size;

  bool starts_at_zero() const {
    return quad_type == QuadType::radau_left || quad_type == QuadType::lobatto;
  }
  bool ends_at_one() const {
    return quad_type == QuadType::radau_right || quad_type == QuadType::lobatto;
  }
  int smallest_size() const { return starts_at_zero() ? 2 : 1; }
  Family resized(int new_size) const { return {node_type, quad_type, new_size}; }
  bool operator==(const Family&) const = default;
};

/// Throws unless the family has a member of this size within the limits.
void validate(const Family& family);

/// The monic polynomial whose roots are the nodes.
RationalPoly node_polynomial(const Family& family);
RationalPoly node_polynomial(const Reals& exact_nodes);

/// The increasing nodes in [0, 1], to the working precision. Rational ones are exact.
Reals family_nodes(const Family& family);
/// The same within about 10⁻¹⁵, with no error bound.
std::vector<double> approx_family_nodes(const Family& family);

/// "clenshaw-curtis" names the Lobatto nodes of cheby-1 alone. Other names imply nothing.
std::optional<QuadType> implied_quad_type(std::string_view node_type);

}  // namespace sdckit::detail
