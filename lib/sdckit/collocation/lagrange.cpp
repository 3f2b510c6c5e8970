#include "sdckit/lagrange.hpp"

#include <fmt/format.h>

#include "sdckit/collocation/lagrange_basis.hpp"
#include "sdckit/limits.hpp"
#include "sdckit/number/decider.hpp"
#include "sdckit/number/parse.hpp"
#include "sdckit/support/words.hpp"

namespace sdckit {
namespace {

using namespace detail;

/// The inputs are rational, so what balls leave open (a zero, a tie) is settled exactly.
template <class Apply>
NumberMatrix rounded_matrix(const Numbers& nodes, const NumberFormat& format, Apply apply) {
  require_range("the number of nodes", length(nodes), 1, limits::nodes);
  const Reals values = parse_reals(nodes);
  for (int i = 0; i < length(values); ++i) {
    for (int j = 0; j < i; ++j) {
      if (values[i].rational() == values[j].rational())
        throw InputError(fmt::format("node {} repeats node {}", i + 1, j + 1));
    }
  }
  const Bits start = starting_bits(format) + LagrangeBasis::guard_bits(length(values));
  return decide_with_proof(start, [&](Decider& decider) {
    const PrecisionScope precision(working_bits(),
                                   decider.at_cap() ? Exactness::unbounded : Exactness::bounded);
    return decider.round(apply(LagrangeBasis(values)), format);
  });
}

}  // namespace

NumberMatrix interpolation_matrix(const Numbers& nodes, const Numbers& points,
                                  const NumberFormat& format) {
  return rounded_matrix(
      nodes, format, [&](const LagrangeBasis& basis) { return basis.values(parse_reals(points)); });
}

NumberMatrix differentiation_matrix(const Numbers& nodes, const Numbers& points,
                                    const NumberFormat& format, int order) {
  require_range("the order of the derivative", order, 0, limits::nodes);
  return rounded_matrix(nodes, format, [&](const LagrangeBasis& basis) {
    return basis.derivatives(parse_reals(points), order);
  });
}

NumberMatrix integration_matrix(const Numbers& nodes, const Numbers& points,
                                const NumberFormat& format, const Number& start) {
  return rounded_matrix(nodes, format, [&](const LagrangeBasis& basis) {
    return basis.integrals(parse_rational(start.text()), parse_reals(points));
  });
}

}  // namespace sdckit
