// The stability functions of a rounded method and of its neighbours.
#pragma once

#include "sdckit/analysis/rounded_input.hpp"
#include "sdckit/analysis/stability_function.hpp"

namespace sdckit::detail {

/// The most by which rounding is taken to raise |R| above 1, or |R(∞)| above 0.
inline Rational rounding_slack() { return {1, 1000}; }

/// Rounding can give a bounded R a pole far out, or a term that grows with z. These are removed
/// where rounding explains them, and they hardly change R on a circle round the other poles.
/// Outside that circle, the maximum principle then keeps R as near to any bounded neighbour.
class RoundedFunction {
 public:
  /// Keeps a reference to the input. Works at the working precision.
  explicit RoundedFunction(const RoundedInput& input);

  const RoundedInput& input() const { return input_; }
  /// One for each of RoundedInput::schemes(), all of one length.
  const std::vector<Reals>& numerators() const { return numerators_; }
  const std::vector<Reals>& denominators() const { return denominators_; }
  /// The poles of the centre.
  const Complexes& poles() const { return poles_; }

  /// R(∞) with its sign. `nullopt` when R grows.
  std::optional<Samples> limits() const;
  /// Whether rounding may explain all growth, also where it was too large to remove.
  bool may_be_bounded() const { return may_be_bounded_; }

  /// R of another method within rounding, with the same terms removed.
  StabilityFunction of_member(const Scheme& scheme) const;

 private:
  void remove_distant_poles();
  void remove_growth();
  /// Whether rounding explains the coefficients from `first` on.
  bool may_vanish_from(const std::vector<Reals>& polynomials, int first) const;
  /// Whether those terms are small beside the denominator, round its first `pole_count` poles.
  bool is_negligible_from(const std::vector<Reals>& polynomials, int first, int pole_count) const;

  const RoundedInput& input_;
  std::vector<Reals> numerators_;
  std::vector<Reals> denominators_;
  /// By increasing modulus.
  Complexes poles_;
  bool may_be_bounded_ = true;
};

/// The midpoints, without leading coefficients that cannot be told from zero.
Reals approx_polynomial(Reals polynomial);

/// (1 + rounding_slack())²·|D|² − |N|², from the two squares.
Reals lenient_margin(const Reals& squared_numerator, const Reals& squared_denominator);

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

/// Whether a search finds a method within rounding whose |R| on the imaginary axis is at most 1,
/// and with `needs_decay` whose R(∞) is 0, both up to rounding_slack(). R must be bounded.
bool finds_stable_member(const RoundedFunction& function, bool needs_decay);

}  // namespace sdckit::detail
