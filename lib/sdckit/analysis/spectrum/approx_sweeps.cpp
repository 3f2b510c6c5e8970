#include "sdckit/analysis/spectrum/approx_sweeps.hpp"

#include "sdckit/number/approx_radius.hpp"

namespace sdckit::detail {

ApproxSweeps ApproxSweeps::of(const Scheme& scheme) {
  const PrecisionScope precision(128 + 4L * scheme.size());
  ApproxSweeps sweeps{.size = scheme.size(), .q_deltas = {}, .rests = {}};
  for (int k = 1; k <= scheme.sweeps(); ++k) {
    sweeps.q_deltas.push_back(approx(scheme.sweep(k).q_delta().entries()));
    sweeps.rests.push_back(approx(scheme.nonstiff_matrix(k).entries()));
  }
  return sweeps;
}

void ApproxSweeps::apply(std::complex<double> z, double source, Entries& values,
                         int columns) const {
  Entries next(values.size());
  for (int k = 0; k < length(q_deltas); ++k) {
    const std::vector<double>& q_delta = q_deltas[k];
    for (int i = 0; i < size; ++i) {
      const std::complex<double> pivot = 1.0 - z * q_delta[i * size + i];
      const std::complex<double> inverse = std::conj(pivot) / std::norm(pivot);
      for (int c = 0; c < columns; ++c) {
        std::complex<double> slope = 0;
        for (int j = 0; j < size; ++j) slope += rests[k][i * size + j] * values[j * columns + c];
        for (int j = 0; j < i; ++j) slope += q_delta[i * size + j] * next[j * columns + c];
        next[i * columns + c] = (source + z * slope) * inverse;
      }
    }
    values.swap(next);
  }
}

double ApproxSweeps::radius(std::complex<double> z) const {
  Entries product(static_cast<std::size_t>(size) * size);
  for (int i = 0; i < size; ++i) product[i * size + i] = 1;
  apply(z, 0, product, size);
  return approx_spectral_radius(product, size);
}

}  // namespace sdckit::detail
