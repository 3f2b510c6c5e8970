#include "sdckit/transfer.hpp"

#include "sdckit/collocation/lagrange_basis.hpp"
#include "sdckit/limits.hpp"
#include "sdckit/method/scheme.hpp"
#include "sdckit/number/decider.hpp"
#include "sdckit/number/polynomial.hpp"
#include "sdckit/support/words.hpp"

namespace sdckit {
namespace {

using namespace detail;

Scheme only_nodes_of(const Method& method) {
  if (method.tableau || !method.rk.empty())
    throw InputError("transfer needs nodes, not a Runge-Kutta method");
  return Scheme({.nodes = method.nodes,
                 .node_type = method.node_type,
                 .quad_type = method.quad_type,
                 .precond = "pic",
                 .custom_nodes = method.custom_nodes});
}

/// Which nodes are proved to be roots of `polynomial`: those at which π, without the factor that
/// the two share, is not zero.
std::vector<bool> proved_roots(const RationalPoly& polynomial, const Collocation& rule) {
  RationalPoly cofactor;
  fmpq_poly_gcd(cofactor, polynomial, rule.polynomial());
  fmpq_poly_div(cofactor, rule.polynomial(), cofactor);
  const Reals coefficients = coefficients_of(cofactor);
  std::vector<bool> roots;
  for (const Real& node : rule.nodes())
    roots.push_back(evaluate(coefficients, node).sign().value_or(0) != 0);
  return roots;
}

/// For a point that is proved to be one of the nodes.
int index_among(const Real& point, const Reals& nodes) {
  const auto may_be = [&](const Real& node) { return (point - node).sign().value_or(0) == 0; };
  if (std::ranges::count_if(nodes, may_be) != 1) throw Unresolved();
  return static_cast<int>(std::ranges::find_if(nodes, may_be) - nodes.begin());
}

/// Balls cannot show the zeros at nodes that both sets have. There ℓ_j′(τ_j) = π″/(2π′).
TransferMatrices matrices(const Collocation& from, const Collocation& to,
                          const TransferOptions& options, Decider& decider) {
  const LagrangeBasis basis(from.nodes());
  RealMatrix values = basis.values(to.nodes());
  RealMatrix slopes =
      options.derivative > 0 ? basis.derivatives(to.nodes(), options.derivative) : RealMatrix();
  RationalPoly bend;
  fmpq_poly_nth_derivative(bend, from.polynomial(), 2);
  const std::vector<bool> is_shared = proved_roots(from.polynomial(), to);
  const std::vector<bool> is_flat = proved_roots(bend, from);
  for (int i = 0; i < to.size(); ++i) {
    if (!is_shared[i]) continue;
    const int same = index_among(to.nodes()[i], from.nodes());
    for (int j = 0; j < from.size(); ++j) values(i, j) = j == same ? 1 : 0;
    if (options.derivative == 1 && is_flat[same]) slopes(i, same) = 0;
  }
  TransferMatrices result{
      decider.round(values, options.format), decider.round(slopes, options.format), {}};
  if (options.integration)
    result.integration = decider.round(basis.integrals(0, to.nodes()), options.format);
  return result;
}

}  // namespace

TransferReport transfer(const Method& from, const Method& to, const TransferOptions& options) {
  require_range("the order of the derivative", options.derivative, 0, limits::nodes);
  const Scheme source = only_nodes_of(from);
  const Scheme target = in_context("for the other nodes", [&] { return only_nodes_of(to); });
  const Collocation& first = *source.collocation();
  const Collocation& second = *target.collocation();
  Evidence evidence = Evidence::proved;
  const Bits start = starting_bits(options.format) +
                     2 * LagrangeBasis::guard_bits(std::max(first.size(), second.size()));
  TransferReport report = decide(start, evidence, [&](Decider& decider) {
    return TransferReport{source.info(),
                          target.info(),
                          decider.round(first.nodes(), options.format),
                          decider.round(second.nodes(), options.format),
                          matrices(first, second, options, decider),
                          matrices(second, first, options, decider)};
  });
  report.evidence = evidence;
  return report;
}

}  // namespace sdckit
