#include "sdckit/method/approx_sweeps.hpp"

#include "sdckit/number/roots/roots.hpp"

namespace sdckit::detail {

ApproxSweeps ApproxSweeps::of(const Scheme& scheme, int count) {
  const PrecisionScope precision(128 + 4L * scheme.size());
  ApproxSweeps sweeps{.size = scheme.size(), .q_deltas = {}, .rests = {}};
  if (scheme.starts_from_zero()) sweeps.start = 0;
  for (int k = 1; k <= count; ++k) {
    sweeps.q_deltas.push_back(approx(scheme.sweep(k).q_delta().entries()));
    sweeps.rests.push_back(approx(scheme.nonstiff_matrix(k).entries()));
  }
  if (const Scheme* part = scheme.explicit_part()) {
    ApproxSweeps other = of(*part, count);
    sweeps.explicit_q_deltas = std::move(other.q_deltas);
    sweeps.explicit_rests = std::move(other.rests);
  }
  return sweeps;
}

void ApproxSweeps::apply(std::complex<double> z, double source, Entries& values, int columns,
                         std::complex<double> z_explicit) const {
  Entries next(values.size());
  for (int k = 0; k < length(q_deltas); ++k) {
    const std::vector<double>& q_delta = q_deltas[k];
    for (int i = 0; i < size; ++i) {
      const std::complex<double> pivot = 1.0 - z * q_delta[i * size + i];
      const std::complex<double> inverse = std::conj(pivot) / std::norm(pivot);
      for (int c = 0; c < columns; ++c) {
        const auto slope = [&](const std::vector<double>& own, const std::vector<double>& rest) {
          std::complex<double> sum = 0;
          for (int j = 0; j < size; ++j) sum += rest[i * size + j] * values[j * columns + c];
          for (int j = 0; j < i; ++j) sum += own[i * size + j] * next[j * columns + c];
          return sum;
        };
        std::complex<double> right_side = source + z * slope(q_delta, rests[k]);
        if (z_explicit != 0.0)
          right_side += z_explicit * slope(explicit_q_deltas[k], explicit_rests[k]);
        next[i * columns + c] = right_side * inverse;
      }
    }
    values.swap(next);
  }
}

ApproxSweeps::Entries ApproxSweeps::product(std::complex<double> z,
                                            std::complex<double> z_explicit) const {
  Entries matrix(static_cast<std::size_t>(size) * size);
  for (int i = 0; i < size; ++i) matrix[i * size + i] = 1;
  apply(z, 0, matrix, size, z_explicit);
  return matrix;
}

double ApproxSweeps::radius(std::complex<double> z, std::complex<double> z_explicit) const {
  return approx_spectral_radius(product(z, z_explicit), size);
}

}  // namespace sdckit::detail
