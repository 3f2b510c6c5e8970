// The stability functions of a rounded method and of its neighbours.
#pragma once

#include "sdckit/analysis/rounded/rounded_input.hpp"
#include "sdckit/analysis/stability/stability_function.hpp"

namespace sdckit::detail {

/// Rounding never excuses more than this: |R| above 1, or |R(∞)| above 0.
inline Rational largest_excuse() { return {1, 1000}; }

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
  /// Those of the centre.
  const Complexes& poles() const { return poles_; }

  /// R(∞) with its sign. Nothing when R grows.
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

/// (1 + largest_excuse())²·|D|² − |N|², from the two squares.
Reals lenient_margin(const Reals& squared_numerator, const Reals& squared_denominator);

}  // namespace sdckit::detail
