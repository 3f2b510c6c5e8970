#include "sdckit/analysis/stability/rounded_function.hpp"

#include <algorithm>

#include "sdckit/number/polynomial.hpp"

namespace sdckit::detail {
namespace {

void resize_all(std::vector<Reals>& polynomials, std::size_t size) {
  for (Reals& polynomial : polynomials) polynomial.resize(size);
}

Complexes sorted_poles(const Scheme& scheme) {
  Complexes poles = approx_decide(working_bits(), [&](Decider& decider) {
    Complexes found = stability_function(scheme, decider).poles;
    for (Complex& pole : found) {
      if (decider.is_zero(pole.re)) pole.re = 0;
    }
    return found;
  });
  std::ranges::sort(poles, {}, [](const Complex& pole) { return abs(pole).approx(); });
  return poles;
}

}  // namespace

Reals approx_polynomial(Reals polynomial) {
  while (!polynomial.empty() && polynomial.back().sign().value_or(0) == 0) polynomial.pop_back();
  for (Real& coefficient : polynomial) coefficient = coefficient.midpoint();
  return polynomial;
}

Reals lenient_margin(const Reals& squared_numerator, const Reals& squared_denominator) {
  const Rational bound = rounding_slack() + 1;
  return approx_polynomial(
      difference(scaled(squared_denominator, bound * bound), squared_numerator));
}

RoundedFunction::RoundedFunction(const RoundedInput& input)
    : input_(input), poles_(sorted_poles(input.centre())) {
  for (const Scheme& scheme : input.schemes()) {
    StabilityFunction function = unreduced_function(nodal_basis(scheme), scheme.sweeps());
    numerators_.push_back(std::move(function.numerator));
    denominators_.push_back(std::move(function.denominator));
  }
  resize_all(denominators_, approx_polynomial(denominators_[0]).size());
  resize_all(numerators_,
             std::max(approx_polynomial(numerators_[0]).size(), denominators_[0].size()));
  remove_distant_poles();
  remove_growth();
}

void RoundedFunction::remove_distant_poles() {
  const int size = length(denominators_[0]);
  int kept = size;
  for (int fewer = size - 1; size - fewer <= length(poles_); --fewer) {
    if (!may_vanish_from(denominators_, fewer)) break;
    if (is_negligible_from(denominators_, fewer, length(poles_) - (size - fewer))) kept = fewer;
  }
  poles_.resize(length(poles_) - (size - kept));
  resize_all(denominators_, kept);
}

void RoundedFunction::remove_growth() {
  const int size = length(denominators_[0]);
  may_be_bounded_ = may_vanish_from(numerators_, size);
  if (may_be_bounded_ && is_negligible_from(numerators_, size, length(poles_)))
    resize_all(numerators_, size);
}

bool RoundedFunction::may_vanish_from(const std::vector<Reals>& polynomials, int first) const {
  for (int j = first; j < length(polynomials[0]); ++j) {
    if (!input_.may_vanish(samples_at(polynomials, j))) return false;
  }
  return true;
}

bool RoundedFunction::is_negligible_from(const std::vector<Reals>& polynomials, int first,
                                         int pole_count) const {
  const Real radius = pole_count > 0 ? 2 * abs(poles_[pole_count - 1]) : 2;
  Reals sizes(polynomials[0].size());
  for (int j = first; j < length(sizes); ++j)
    sizes[j] = abs(polynomials[0][j]) + input_.allowance(samples_at(polynomials, j));
  const Reals kept(denominators_[0].begin(), denominators_[0].begin() + first);
  // The sizes are those at the edge of the rounding, so the centre's are several times smaller.
  return (abs(evaluate(kept, Complex{0, radius})) - 20 * evaluate(sizes, radius)).sign() == 1;
}

std::optional<Samples> RoundedFunction::limits() const {
  if (numerators_[0].size() > denominators_[0].size()) return std::nullopt;
  Samples values;
  for (int i = 0; i < length(numerators_); ++i)
    values.push_back(numerators_[i].back() / denominators_[i].back());
  return values;
}

StabilityFunction RoundedFunction::of_member(const Scheme& scheme) const {
  StabilityFunction function = unreduced_function(nodal_basis(scheme), scheme.sweeps());
  function.numerator.resize(numerators_[0].size());
  function.denominator.resize(denominators_[0].size());
  return function;
}

}  // namespace sdckit::detail
