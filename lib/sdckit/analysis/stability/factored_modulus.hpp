// |R| in double precision. Sweeping, or summing the polynomials of R, cancels more digits the
// larger M·K is. The product over rounded zeros and poles never cancels, and costs no more.
#pragma once

#include <complex>
#include <span>
#include <vector>

#include "sdckit/analysis/stability/stability_function.hpp"

namespace sdckit::detail {

/// Where a function behaves like |z − at|^power. A power of 0 marks a point where it may.
struct Singularity {
  std::complex<double> at;
  int power;
};

class FactoredModulus {
 public:
  /// For a function in lowest terms. Throws LimitError for a zero or pole beyond double.
  explicit FactoredModulus(const StabilityFunction& function);

  /// log |R(z)|
  double logarithm(std::complex<double> z) const;
  /// |R| at re[i] + i·im.
  void fill_row(std::span<const double> re, double im, std::span<double> values) const;
  const std::vector<Singularity>& singularities() const { return singularities_; }

 private:
  void add_singularity(std::complex<double> at, int power);

  /// With multiplicity, by increasing modulus.
  std::vector<std::complex<double>> zeros_;
  std::vector<std::complex<double>> poles_;
  /// R(0) = 1 fixes the scale, for each group of zeros and poles.
  std::vector<double> factors_;
  std::vector<Singularity> singularities_;
};

}  // namespace sdckit::detail
