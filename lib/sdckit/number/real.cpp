#include "sdckit/number/real.hpp"

#include <algorithm>

#include "sdckit/error.hpp"
#include "sdckit/support/phase.hpp"

namespace sdckit::detail {
namespace {

template <class ExactOperation, class BallOperation>
Real combine(const Real& a, const Real& b, ExactOperation exact, BallOperation enclosing) {
  if (a.is_exact() && b.is_exact()) {
    Rational result;
    exact(result, a.rational(), b.rational());
    const bool is_short = static_cast<Bits>(fmpq_height_bits(result)) <= exact_height_limit();
    Real value(std::move(result));
    return is_short ? std::move(value) : Real(value.ball());
  }
  Ball result;
  Ball scratch;  // At most one operand is exact.
  enclosing(result, a.ball(scratch), b.ball(scratch), working_bits());
  return Real(std::move(result));
}

}  // namespace

Real::Real(Ball value) : ball_(std::move(value)), exact_(arb_is_zero(ball_) != 0) {}

Real Real::from_ball(const arb_struct* value) {
  Ball copy;
  arb_set(copy, value);
  return Real(std::move(copy));
}

const arb_struct* Real::ball(Ball& scratch) const {
  if (!exact_) return ball_;
  arb_set_fmpq(scratch, rational_, working_bits());
  return scratch;
}

Ball Real::ball() const {
  Ball result;
  arb_set(result, ball(result));
  return result;
}

std::optional<int> Real::sign() const {
  if (exact_) return rational_.sign();
  if (arb_is_positive(ball_)) return 1;
  if (arb_is_negative(ball_)) return -1;
  return std::nullopt;
}

double Real::approx() const {
  return exact_ ? rational_.approx() : arf_get_d(arb_midref(ball_), ARF_RND_NEAR);
}

Rational Real::midpoint() const {
  return exact_ ? rational_ : Rational::from_float(arb_midref(ball_));
}

Real& Real::operator+=(const Real& other) { return *this = *this + other; }
Real& Real::operator-=(const Real& other) { return *this = *this - other; }
Real& Real::operator*=(const Real& other) { return *this = *this * other; }
Real& Real::operator/=(const Real& other) { return *this = *this / other; }

Real operator+(const Real& a, const Real& b) {
  if (a.is_zero()) return b;
  return b.is_zero() ? a : combine(a, b, fmpq_add, arb_add);
}

Real operator-(const Real& a, const Real& b) {
  return b.is_zero() ? a : combine(a, b, fmpq_sub, arb_sub);
}

Real operator*(const Real& a, const Real& b) {
  checkpoint();
  return a.is_zero() || b.is_zero() ? Real() : combine(a, b, fmpq_mul, arb_mul);
}

Real operator/(const Real& a, const Real& b) {
  if (b.is_zero()) throw InputError("division by zero");
  return combine(a, b, fmpq_div, arb_div);
}

Real operator-(const Real& a) {
  if (a.is_exact()) return -a.rational();
  Ball result = a.ball();
  arb_neg(result, result);
  return Real(std::move(result));
}

Real abs(const Real& a) {
  if (a.is_exact()) return abs(a.rational());
  Ball result = a.ball();
  arb_abs(result, result);
  return Real(std::move(result));
}

Real max(const Real& a, const Real& b) {
  if (a.is_exact() && b.is_exact()) return a.rational() < b.rational() ? b : a;
  if (const auto order = (a - b).sign()) return *order < 0 ? b : a;
  Ball result;
  arb_max(result, a.ball(), b.ball(), working_bits());
  return Real(std::move(result));
}

Real sqrt(const Real& a) {
  if (a.is_exact() && fmpz_is_square(a.rational().numerator()) &&
      fmpz_is_square(a.rational().denominator())) {
    Rational root;
    fmpz_sqrt(fmpq_numref(root), a.rational().numerator());
    fmpz_sqrt(fmpq_denref(root), a.rational().denominator());
    return root;
  }
  Ball result;
  arb_sqrtpos(result, a.ball(), working_bits());
  return Real(std::move(result));
}

Real widened(const Real& a, const Real& radius) {
  Ball result = a.ball();
  arb_add_error(result, radius.ball());
  return Real(std::move(result));
}

bool all_exact(const Reals& values) { return std::ranges::all_of(values, &Real::is_exact); }

Reals scaled(Reals values, const Real& factor) {
  for (Real& value : values) value *= factor;
  return values;
}

std::vector<double> approx(const Reals& values) {
  std::vector<double> midpoints(values.size());
  std::ranges::transform(values, midpoints.begin(), &Real::approx);
  return midpoints;
}

Reals sum(Reals a, const Reals& b) {
  for (int i = 0; i < length(a); ++i) a[i] += b[i];
  return a;
}

Real dot(const Reals& a, const Reals& b) {
  Real sum;
  for (int i = 0; i < length(a); ++i) sum += a[i] * b[i];
  return sum;
}

}  // namespace sdckit::detail
