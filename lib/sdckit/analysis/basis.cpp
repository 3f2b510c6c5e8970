#include "sdckit/analysis/basis.hpp"

#include <algorithm>

#include "sdckit/collocation/tableaux/runge_kutta.hpp"
#include "sdckit/kernel/series.hpp"
#include "sdckit/number/polynomial.hpp"

namespace sdckit::detail {
namespace {

Reals unit_vector(int size, int index) {
  Reals vector(size);
  vector[index] = 1;
  return vector;
}

std::function<Real(const Reals&)> weighted_by(Reals row) {
  return [row = std::move(row)](const Reals& values) { return dot(row, values); };
}

/// The matrix of t^j ↦ factor(j)·t^(j+1) modulo the monic π.
RealMatrix raising_matrix(const Reals& pi, const std::function<Rational(int)>& factor) {
  const int size = length(pi) - 1;
  RealMatrix matrix(size, size);
  for (int j = 0; j + 1 < size; ++j) matrix(j + 1, j) = factor(j);
  for (int i = 0; i < size; ++i) matrix(i, size - 1) = -pi[i].rational() * factor(size - 1);
  return matrix;
}

/// Stage values a + √2·b as the rational vector (a, b).
Basis surd_basis(const SurdMatrix& A) {
  const int size = A.rational.rows();
  RealMatrix Q(2 * size, 2 * size);
  for (int i = 0; i < size; ++i) {
    for (int j = 0; j < size; ++j) {
      Q(i, j) = Q(size + i, size + j) = A.rational(i, j);
      Q(size + i, j) = A.surd(i, j);
      Q(i, size + j) = 2 * A.surd(i, j);
    }
  }
  Reals ones(size, 1);
  ones.resize(2 * ones.size());
  const auto multiply = [size](const Reals& x, const Reals& y) {
    Reals result(x.size());
    for (int i = 0; i < size; ++i) {
      result[i] = x[i] * y[i] + 2 * x[size + i] * y[size + i];
      result[size + i] = x[i] * y[size + i] + x[size + i] * y[i];
    }
    return result;
  };
  const auto last_stage = [size](const Reals& x) { return x[size - 1] + x.back() * sqrt(Real(2)); };
  return {.Q = Q,
          .q_delta = [Q](int) { return Q; },
          .nonstiff_matrix = [size](int) { return RealMatrix(2 * size, 2 * size); },
          .ones = ones,
          .multiply = multiply,
          .output = last_stage};
}

Basis with_start(Basis basis, const Scheme& scheme) {
  if (!scheme.starts_from_zero()) return basis;
  basis.idle_sweeps = 1;
  basis.nonstiff_matrix = [later = basis.nonstiff_matrix, size = scheme.size()](int k) {
    return k == 1 ? RealMatrix(size, size) : later(k);
  };
  return basis;
}

/// Whether the start from zero differs from the one that copies, after the first sweep.
bool loses_first_sweep(const Scheme& scheme) {
  return scheme.starts_from_zero() && !scheme.sweep(1).integrates_constants;
}

bool has_polynomial_sweeps(const Scheme& scheme) {
  for (int k = 1; k <= scheme.sweeps(); ++k) {
    if (!is_polynomial(scheme, k)) return false;
  }
  return true;
}

}  // namespace

Basis nodal_basis(const Scheme& scheme) {
  return with_start({.Q = scheme.rule().Q(),
                     .q_delta = [&scheme](int k) { return scheme.sweep(k).q_delta(); },
                     .nonstiff_matrix = [&scheme](int k) { return scheme.nonstiff_matrix(k); },
                     .ones = Reals(scheme.size(), 1),
                     .multiply =
                         [](const Reals& x, const Reals& y) {
                           Reals result(x.size());
                           for (int i = 0; i < length(x); ++i) result[i] = x[i] * y[i];
                           return result;
                         },
                     .output = weighted_by(scheme.output_row()),
                     .integrates = scheme.integrates()},
                    scheme);
}

bool is_polynomial(const Scheme& scheme, int k) {
  const Sweep sweep = scheme.sweep(k);
  return scheme.collocation() && (sweep.node_factor || sweep.is_Q);
}

Basis polynomial_basis(const Scheme& scheme) {
  const int size = scheme.size();
  const Reals pi = coefficients_of(scheme.collocation()->polynomial());
  const RealMatrix Q = raising_matrix(pi, [](int j) { return Rational(1, j + 1); });
  const auto q_delta = [&scheme, pi, Q](int k) {
    const std::optional<Rational> factor = scheme.sweep(k).node_factor;
    return factor ? raising_matrix(pi, [&](int) { return *factor; }) : Q;
  };
  const auto multiply = [&scheme, size](const Reals& x, const Reals& y) {
    RationalPoly reduced;
    fmpq_poly_mul(reduced, rational_polynomial(x), rational_polynomial(y));
    fmpq_poly_rem(reduced, reduced, scheme.collocation()->polynomial());
    Reals result = coefficients_of(reduced);
    result.resize(size);
    return result;
  };
  // Either the integral over [0, 1], or the value at 1.
  const bool integrates = scheme.integrates();
  Reals row(size);
  for (int j = 0; j < size; ++j) row[j] = Rational(1, integrates ? j + 1 : 1);
  return with_start({.Q = Q,
                     .q_delta = q_delta,
                     .nonstiff_matrix = [Q, q_delta](int k) { return Q - q_delta(k); },
                     .ones = unit_vector(size, 0),
                     .multiply = multiply,
                     .output = weighted_by(row),
                     .integrates = integrates},
                    scheme);
}

std::optional<Basis> exact_basis(const Scheme& scheme) {
  if (const auto* tableau = dynamic_cast<const RungeKutta*>(&scheme.rule()))
    return tableau->surd_form() ? surd_basis(*tableau->surd_form()) : nodal_basis(scheme);
  if (has_polynomial_sweeps(scheme)) return polynomial_basis(scheme);
  if (scheme.size() * scheme.sweeps() > most_rational_stages || !all_exact(scheme.rule().nodes()))
    return std::nullopt;
  bool rational = scheme.rule().Q().is_exact() && all_exact(scheme.rule().weights());
  for (int k = 1; k <= scheme.sweeps(); ++k)
    rational = rational && scheme.sweep(k).q_delta().is_exact();
  return rational ? std::optional(nodal_basis(scheme)) : std::nullopt;
}

Bases nodal_bases(const Scheme& scheme) {
  Bases bases;
  for (const Scheme* part : scheme.parts()) bases.push_back(nodal_basis(*part));
  return bases;
}

Bases exact_bases(const Scheme& scheme) {
  const std::vector<const Scheme*> parts = scheme.parts();
  const bool is_mixed = has_polynomial_sweeps(*parts[0]) != has_polynomial_sweeps(*parts.back());
  Bases bases;
  for (const Scheme* part : parts) {
    std::optional<Basis> basis = exact_basis(*part);
    if (!basis) return {};
    bases.push_back(is_mixed ? nodal_basis(*part) : std::move(*basis));
  }
  return bases;
}

Basis blend(const Bases& bases, const Rational& explicit_share) {
  if (explicit_share.sign() == 0) return bases[0];
  const Basis& first = bases[0];
  const Basis& second = bases[1];
  const auto mix = [=](const RealMatrix& a, const RealMatrix& b) {
    return scaled(a, 1 - explicit_share) + scaled(b, explicit_share);
  };
  Basis result = first;
  result.Q = mix(first.Q, second.Q);
  result.q_delta = [=](int k) { return mix(first.q_delta(k), second.q_delta(k)); };
  result.nonstiff_matrix = [=](int k) {
    return mix(first.nonstiff_matrix(k), second.nonstiff_matrix(k));
  };
  if (first.integrates) {
    result.output = [=](const Reals& x) {
      return first.output(x) * (1 - explicit_share) + second.output(x) * explicit_share;
    };
  }
  return result;
}

std::vector<Reals> result_series(const Bases& bases, int sweeps, int degree, int width) {
  StageSeries<Real> stages(bases[0].ones, degree, width);
  for (int k = 1; k <= sweeps; ++k) {
    SplitSweep<Real> matrices{bases[0].sweep(k)};
    if (width > 1) matrices.explicit_part = bases[1].sweep(k);
    stages.sweep(matrices);
  }
  const auto output = [&](const Basis& basis, int j, int k) {
    if (j < 0 || k < 0) return Real();
    const std::span<const Real> term = stages.term(j, k);
    return basis.output({term.begin(), term.end()});
  };
  std::vector<Reals> series(width, Reals(degree + 1));
  for (int k = 0; k < width; ++k) {
    for (int j = 0; j + k <= degree; ++j) {
      series[k][j] = bases[0].integrates
                         ? output(bases[0], j - 1, k) + output(bases.back(), j, k - 1)
                         : output(bases[0], j, k);
    }
  }
  series[0][0] = 1;
  return series;
}

int guaranteed_additive_order(const Scheme& scheme) {
  if (!scheme.explicit_part() || !scheme.collocation()) return guaranteed_order(scheme);
  const int lost = loses_first_sweep(scheme) || loses_first_sweep(*scheme.explicit_part()) ? 1 : 0;
  return std::min(limiting_order(scheme), scheme.sweeps() - lost + (scheme.integrates() ? 1 : 0));
}

int limiting_order(const Scheme& scheme) {
  // Extrapolating the M stage values is exact for degree M − 1 only.
  const bool extrapolates =
      scheme.info().update == Update::interpolation && !scheme.collocation()->ends_at_one();
  return extrapolates ? scheme.size() - 1 : scheme.collocation()->order();
}

int order_of_sweeps(const std::vector<SweepKind>& sweeps, int nodes, bool integrates) {
  int q = 1;
  bool is_monomial = true;
  for (const SweepKind& sweep : sweeps) {
    is_monomial = is_monomial && sweep.scales_nodes;
    q += is_monomial && q < nodes && sweep.whole_divisor == q + 1 ? 2 : 1;
  }
  return integrates ? q : q - 1;
}

int guaranteed_order(const Scheme& scheme) {
  if (!scheme.collocation()) return 0;
  if (scheme.sweep(scheme.sweeps()).is_Q) return limiting_order(scheme);
  std::vector<SweepKind> kinds = scheme.kinds(1, scheme.sweeps());
  if (loses_first_sweep(scheme)) {
    // The first sweep then leaves an error of the size of the copy's, but of its own shape.
    if (!kinds[0].scales_nodes && kinds.size() > 1) kinds[1].scales_nodes = false;
    kinds.erase(kinds.begin());
  }
  return std::min(limiting_order(scheme),
                  order_of_sweeps(kinds, scheme.size(), scheme.integrates()));
}

}  // namespace sdckit::detail
