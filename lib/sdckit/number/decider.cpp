#include "sdckit/number/decider.hpp"

namespace sdckit::detail {

void Decider::assume_zero(const Real& difference) {
  if (difference.is_zero()) return;
  Magnitude size;
  arb_get_mag(size, difference.ball());
  if (!at_cap_ || mag_cmp_2exp_si(size, -working_bits() / 4) > 0) throw Unresolved();
  rely_on(Evidence::numerical);
}

int Decider::sign(const Real& value) {
  if (const auto known = value.sign()) return *known;
  assume_zero(value);
  return 0;
}

Rounded Decider::nearest(const Real& value, const NumberFormat& format) {
  if (value.is_exact()) return round_exact(value.rational(), format);
  if (is_zero(value)) return {};
  Ball scratch;
  const arb_struct* ball = value.ball(scratch);
  if (!arb_is_finite(ball)) throw Unresolved();
  Float end;
  arb_get_lbound_arf(end, ball, working_bits());
  Rounded low = round_exact(end, format);
  arb_get_ubound_arf(end, ball, working_bits());
  const Rounded high = round_exact(end, format);
  if (low == high) return low;
  if (arb_rel_accuracy_bits(ball) < 2 * significant_bits(format)) throw Unresolved();
  const Rational tie = (exact_value(low, format) + exact_value(high, format)) / 2;
  assume_zero(value / tie - 1);
  return round_exact(tie, format);
}

Number Decider::round(const Real& value, const NumberFormat& format) {
  return value.is_zero() ? Number() : to_number(nearest(value, format), format);
}

Numbers Decider::round(const Reals& values, const NumberFormat& format) {
  Numbers numbers;
  numbers.reserve(values.size());
  for (const Real& value : values) numbers.push_back(round(value, format));
  return numbers;
}

NumberMatrix Decider::round(const RealMatrix& values, const NumberFormat& format) {
  std::vector<Numbers> rows(values.rows(), Numbers(values.cols()));
  for (int i = 0; i < values.rows(); ++i) {
    for (int j = 0; j < values.cols(); ++j) {
      if (!values(i, j).is_zero()) rows[i][j] = round(values(i, j), format);
    }
  }
  return NumberMatrix(std::move(rows));
}

Number Decider::round_size(const std::optional<Real>& value, const NumberFormat& format) {
  if (!value) return "inf";
  const Rounded rounded = nearest(*value, format);
  return overflows(rounded, format) ? "inf" : to_number(rounded, format);
}

ComplexNumber Decider::round(const Complex& value, const NumberFormat& format) {
  return {round(value.re, format), round(value.im, format)};
}

RealMatrix Decider::rounded(const RealMatrix& values, const NumberFormat& format) {
  RealMatrix result(values.rows(), values.cols());
  for (int i = 0; i < values.rows(); ++i) {
    for (int j = 0; j < values.cols(); ++j) {
      if (!values(i, j).is_zero())
        result(i, j) = exact_value(nearest(values(i, j), format), format);
    }
  }
  return result;
}

}  // namespace sdckit::detail
