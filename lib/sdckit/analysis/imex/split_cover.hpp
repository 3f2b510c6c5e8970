// Proofs that |R(z_I, z_E)| stays below a bound on a ray of z_I times a path of z_E.
#pragma once

#include "sdckit/analysis/imex/bernstein.hpp"
#include "sdckit/analysis/imex/split_function.hpp"

namespace sdckit::detail {

/// z(t) = (a·(1 − t) + b·t) / (c·(1 − t) + d·t) for t in [0, 1]: a segment, an arc, or with d = 0 a
/// ray to infinity.
struct Path {
  Complex a;
  Complex b;
  Complex c{1};
  Complex d{1};

  std::complex<double> approx_at(double t) const;
};

/// The edge of the half-disc |z| ≤ radius, Re z ≤ 0; and its part from 0 to i·radius.
std::vector<Path> half_disc_edge(const Rational& radius);
std::vector<Path> imaginary_segment(const Rational& radius);

class SplitCover {
 public:
  /// z_I runs from 0 to infinity in `direction`. The function must be bounded.
  SplitCover(const SplitFunction& function, const Complex& direction, const Rational& bound);

  struct Result {
    Positivity::Answer answer;
    /// For `no`, where |R| seems to reach the bound.
    std::complex<double> z{};
    std::complex<double> z_explicit{};
  };

  Result stays_below(const std::vector<Path>& paths) const;

 private:
  /// A piece of the ray, on which N and bound·D are well conditioned in Bernstein's basis.
  struct Strip {
    Path path;
    ComplexMatrix numerator;
    ComplexMatrix denominator;
  };

  std::vector<Strip> strips_;
};

}  // namespace sdckit::detail
