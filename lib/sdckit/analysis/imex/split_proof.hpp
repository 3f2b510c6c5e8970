// Proofs that |R(z_I, z_E)| stays below a bound.
#pragma once

#include <array>

#include "sdckit/analysis/imex/split_function.hpp"
#include "sdckit/number/complex_matrix.hpp"

namespace sdckit::detail {

struct Positivity {
  enum class Answer { yes, no, unknown };
  Answer answer = Answer::yes;
  /// For `no`: a point (s, t) at which the polynomial seems negative. That is not proved.
  std::array<double, 2> at{};
};

/// Whether |bound|² − |value|² > 0 on the square. Entry (j, k) of `value` multiplies
/// s^j (1 − s)^(m − j) · t^k (1 − t)^(n − k). `bound` is the product of a column and a row in that
/// form.
Positivity exceeds(const ComplexMatrix& bound_in_s, const ComplexMatrix& bound_in_t,
                   const ComplexMatrix& value);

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
