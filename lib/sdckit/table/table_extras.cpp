#include "sdckit/table_extras.hpp"

#include "sdckit/collocation/lagrange_basis.hpp"
#include "sdckit/method/scheme.hpp"
#include "sdckit/number/decider.hpp"
#include "sdckit/table/table_support.hpp"

namespace sdckit {
namespace {

using namespace detail;

/// Returns compute(decider, width) with its evidence.
template <class Compute>
auto decided(const Scheme& scheme, const TableOptions& options, Compute compute) {
  const Real width = interval_width(options);
  Evidence evidence = Evidence::proved;
  auto result = decide(starting_bits(options.format) + 6L * scheme.size(), evidence,
                       [&](Decider& decider) { return compute(decider, width); });
  result.evidence = evidence;
  return result;
}

const Collocation& collocation_of(const Scheme& scheme, const char* what) {
  if (!scheme.collocation())
    throw NoSuchMethod(std::string(what) + " needs nodes, not a Runge-Kutta method");
  return *scheme.collocation();
}

/// No root is negative, so nothing cancels.
std::vector<Reals> lagrange_polynomials(const Reals& nodes) {
  std::vector<Reals> rows;
  for (int j = 0; j < length(nodes); ++j) {
    Reals row{1};
    Real slope = 1;
    for (int k = 0; k < length(nodes); ++k) {
      if (k == j) continue;
      row.insert(row.begin(), Real());
      for (int n = 0; n + 1 < length(row); ++n) row[n] -= nodes[k] * row[n + 1];
      slope *= nodes[j] - nodes[k];
    }
    rows.push_back(scaled(row, 1 / slope));
  }
  return rows;
}

}  // namespace

DenseOutput dense_output(const Method& method, const TableOptions& options) {
  const Scheme scheme(method);
  const Collocation& rule = collocation_of(scheme, "dense output");
  return decided(scheme, options, [&](Decider& decider, const Real& width) {
    std::vector<Reals> integrals = lagrange_polynomials(rule.nodes());
    for (Reals& row : integrals) {
      for (int n = 0; n < length(row); ++n) row[n] *= width / (n + 1);
      row.insert(row.begin(), Real());
    }
    const int skip = rule.explicit_stages();
    Reals points = rule.nodes();
    if (skip == 0) points.insert(points.begin(), Real());
    const std::vector<Reals> polynomials = lagrange_polynomials(points);
    const RealMatrix ahead = LagrangeBasis(points).values(sum(rule.nodes(), Reals(rule.size(), 1)));
    RealMatrix from_stages(rule.size() + 1, rule.size() + 1);
    RealMatrix extrapolation(rule.size(), rule.size() + 1);
    for (int j = 0; j < length(points); ++j) {
      for (int n = 0; n < length(points); ++n) from_stages(j + skip, n) = polynomials[j][n];
      for (int m = 0; m < rule.size(); ++m) extrapolation(m, j + skip) = ahead(m, j);
    }
    return DenseOutput{decider.round(RealMatrix::from_rows(integrals), options.format),
                       decider.round(from_stages, options.format),
                       decider.round(extrapolation, options.format)};
  });
}

InverseOfQ inverse_of_Q(const Method& method, const TableOptions& options) {
  const Scheme scheme(method);
  const Rule& rule = scheme.rule();
  const int skip = rule.explicit_stages();
  const bool ends_on_row = scheme.collocation() ? scheme.collocation()->ends_at_one()
                                                : scheme.info().update == Update::last_node;
  return decided(scheme, options, [&](Decider& decider, const Real& width) {
    const int size = rule.size() - skip;
    const auto inverse = solve(rule.Q().trailing_block(skip), RealMatrix::identity(size));
    if (!inverse || size == 0) throw NoSuchMethod("Q has no inverse, as for an explicit method");
    const Reals weights(rule.weights().begin() + skip, rule.weights().end());
    return InverseOfQ{decider.round(scaled(*inverse, 1 / width), options.format),
                      decider.round(ends_on_row ? RealMatrix::identity(size).row(size - 1)
                                                : inverse->transposed() * weights,
                                    options.format)};
  });
}

/// The whole rule is the only one on these nodes that has order M, so this one has M − 1 exactly.
EmbeddedWeights embedded_weights(const Method& method, const TableOptions& options) {
  const Scheme scheme(method);
  const Collocation& rule = collocation_of(scheme, "an embedded rule");
  return decided(scheme, options, [&](Decider& decider, const Real& width) {
    int dropped = (rule.size() - 1) / 2;
    for (int step = 1; decider.is_zero(rule.weights()[dropped]); ++step)
      dropped += step % 2 == 1 ? step : -step;
    Reals others = rule.nodes();
    others.erase(others.begin() + dropped);
    Reals weights = others.empty() ? Reals() : LagrangeBasis(others).integrals(0, {1}).row(0);
    weights.insert(weights.begin() + dropped, Real());
    return EmbeddedWeights{decider.round(scaled(weights, width), options.format), rule.size() - 1};
  });
}

}  // namespace sdckit
