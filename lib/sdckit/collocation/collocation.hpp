#pragma once

#include <memory>
#include <optional>
#include <string>

#include "sdckit/collocation/family.hpp"
#include "sdckit/collocation/rule.hpp"

namespace sdckit::detail {

class Collocation final : public Rule {
 public:
  explicit Collocation(const Family& family);
  /// Throws InputError unless the nodes are increasing and in [0, 1].
  explicit Collocation(Reals exact_nodes);

  int size() const override { return size_; }
  const Reals& nodes() const override;
  const Reals& weights() const override { return integrals().weights; }
  const RealMatrix& Q() const override { return integrals().Q; }
  int explicit_stages() const override { return starts_at_zero_ ? 1 : 0; }

  /// `nullopt` for a user's nodes.
  const std::optional<Family>& family() const { return family_; }
  /// For messages.
  std::string label() const;
  QuadType quad_type() const;
  bool ends_at_one() const { return ends_at_one_; }
  /// The monic polynomial π whose roots are the nodes.
  const RationalPoly& polynomial() const;
  /// Whether the nodes are their own mirror image about 1/2.
  bool is_symmetric() const;
  /// ℓ_j(1)
  Reals end_interpolation() const;
  /// M plus the number of leading powers to which π is orthogonal (Hairer, Nørsett and Wanner,
  /// Solving Ordinary Differential Equations I, Theorem II.7.9).
  int order() const;

 private:
  struct Integrals {
    RealMatrix Q;
    Reals weights;
  };
  const Integrals& integrals() const;
  void prove_zeros(Integrals& integrals, int column) const;

  std::optional<Family> family_;
  Reals custom_nodes_;
  int size_;
  bool starts_at_zero_ = false;
  bool ends_at_one_ = false;
  mutable std::optional<RationalPoly> polynomial_;
  PrecisionCache<Reals> nodes_;
  PrecisionCache<Integrals> integrals_;
};

using SharedCollocation = std::shared_ptr<const Collocation>;

QuadType quad_type_of(bool starts_at_zero, bool ends_at_one);

/// What is wrong with a node, given valid nodes before it: they must increase within [0, 1].
std::optional<std::string> node_fault(const Reals& exact_nodes, int index);

}  // namespace sdckit::detail
