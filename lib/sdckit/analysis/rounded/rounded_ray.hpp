// |R| of a rounded method along one ray from the origin.
#pragma once

#include "sdckit/analysis/rounded/rounded_function.hpp"

namespace sdckit::detail {

/// A size, as far as the digits of the input tell it.
struct RoundedSize {
  /// A ball whose radius is the allowance. `nullopt` means infinity.
  std::optional<Real> value;
  /// The digits cannot tell. `value` is then only an upper bound.
  bool is_undecided = false;
};

class RoundedRay {
 public:
  /// `direction` has the modulus 1. Keeps a reference to the function's input.
  RoundedRay(const RoundedFunction& function, const Complex& direction);

  /// Whether a point was found at which |R| > 1 for every method within rounding.
  bool is_unstable() const { return first_unstable({}).has_value(); }
  /// The length of the stable part from the origin.
  RoundedSize interval() const;

 private:
  // A place x on the ray is |z|, or |z|² on the imaginary axis, where that halves the degrees.

  bool is_unstable_at(const Rational& x) const;
  /// Among the given places and those of a grid.
  std::optional<Rational> first_unstable(std::vector<Rational> places) const;
  /// Where the stretch with |R| > 1 that holds x begins, with the allowance as its radius.
  Real start_of_stretch(const Rational& x, const Reals& cleaned, const Reals& cleaned_roots) const;
  Real distance(const Real& x) const;

  const RoundedInput& input_;
  bool is_imaginary_;
  /// |N|², |D|² and |D|² − |N|² as polynomials in x, for each scheme of the input.
  std::vector<Reals> tops_;
  std::vector<Reals> bottoms_;
  std::vector<Reals> margins_;
};

}  // namespace sdckit::detail
