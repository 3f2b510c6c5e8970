// A method within rounding is the centre plus a share in [−1, 1] of each neighbour's shift. To
// first order R is linear in the shares, so its largest excess on a set of points is convex in
// them, and SLSQP finds the least. The method itself then corrects the model, and is checked on
// the whole axis.
#include "sdckit/analysis/stability/rounded_function.hpp"

#include <algorithm>
#include <cmath>
#include <complex>

#include "sdckit/number/polynomial.hpp"
#include "sdckit/number/roots/roots.hpp"
#include "sdckit/optimise/optimise.hpp"

namespace sdckit::detail {
namespace {

using Values = std::vector<std::complex<double>>;

constexpr int most_corrections = 6;
/// Of equally stable methods, the one nearest to the centre is taken.
constexpr double share_weight = 1e-5;

/// R on the imaginary axis from 0.1 to about 1e5, and last at infinity.
Values sampled(const Reals& numerator, const Reals& denominator) {
  Values values;
  for (int step = -24; step <= 120; ++step) {
    const Complex z{0, Real(Real(Rational::from_double(std::pow(1.1, step))).ball())};
    const Complex value = evaluate(numerator, z) / evaluate(denominator, z);
    values.emplace_back(value.re.approx(), value.im.approx());
  }
  values.emplace_back((numerator.back() / denominator.back()).approx());
  return values;
}

/// R at the points is base + Σ shares[i]·slopes[i].
struct LinearModel {
  Values base;
  std::vector<Values> slopes;

  std::complex<double> at(int point, const double* shares) const {
    std::complex<double> value = base[point];
    for (int i = 0; i < length(slopes); ++i) value += shares[i] * slopes[i][point];
    return value;
  }
};

/// The unknowns are the shares, and last a bound on the excess at all points.
std::vector<double> best_shares(const LinearModel& model, std::vector<double> start,
                                bool needs_decay) {
  const int count = length(model.slopes);
  const int points = length(model.base);
  SmoothProblem problem{
      [&](const double* x, double* gradient) {
        double value = x[count];
        for (int i = 0; i < count; ++i) value += share_weight * x[i] * x[i];
        for (int i = 0; i <= count && gradient != nullptr; ++i)
          gradient[i] = i == count ? 1 : 2 * share_weight * x[i];
        return value;
      },
      [&](const double* x, double* values, double* gradients) {
        // Decay takes two rows, for ±R(∞), since |R(∞)| has a corner just where it is wanted.
        for (int row = 0; row <= points; ++row) {
          const int point = std::min(row, points - 1);
          const std::complex<double> value = model.at(point, x);
          const bool is_limit = point == points - 1;
          const std::complex<double> outward =
              is_limit ? (row == point ? 1 : -1) : std::polar(1.0, -std::arg(value));
          values[row] = (outward * value).real() - (is_limit && needs_decay ? 0 : 1) - x[count];
          for (int i = 0; i <= count && gradients != nullptr; ++i)
            gradients[row * (count + 1) + i] =
                i == count ? -1 : (outward * model.slopes[i][point]).real();
        }
      },
      std::vector<double>(points + 1, 1e-6), std::vector<double>(count, -1),
      std::vector<double>(count, 1)};
  problem.lower.push_back(0);
  problem.upper.push_back(HUGE_VAL);
  double largest = 0;
  for (int point = 0; point < points; ++point)
    largest = std::max(largest, std::abs(model.at(point, start.data())));
  start.push_back(largest);
  std::vector<double> shares = approx_constrained_minimum(problem, start, 200, 0);
  shares.pop_back();
  return shares;
}

bool is_stable(const StabilityFunction& member, bool needs_decay) {
  const Real limit = abs(member.numerator.back() / member.denominator.back());
  if (needs_decay && (rounding_slack() - limit).sign() != 1) return false;
  const Reals margin =
      lenient_margin(on_imaginary_axis(member.numerator), on_imaginary_axis(member.denominator));
  return approx_decide(working_bits(),
                       [&](Decider& decider) { return is_never_negative(margin, decider); });
}

}  // namespace

bool finds_stable_member(const RoundedFunction& function, bool needs_decay) {
  LinearModel model{sampled(function.numerators()[0], function.denominators()[0]), {}};
  for (int i = 1; i < length(function.numerators()); ++i) {
    Values& slope =
        model.slopes.emplace_back(sampled(function.numerators()[i], function.denominators()[i]));
    for (int point = 0; point < length(slope); ++point) slope[point] -= model.base[point];
  }
  std::vector<double> shares(model.slopes.size());
  for (int round = 0; round < most_corrections; ++round) {
    shares = best_shares(model, shares, needs_decay);
    const std::optional<Scheme> scheme = function.input().member(shares);
    if (!scheme) return false;
    const StabilityFunction member = function.of_member(*scheme);
    if (is_stable(member, needs_decay)) return true;
    const Values actual = sampled(member.numerator, member.denominator);
    for (int point = 0; point < length(actual); ++point)
      model.base[point] += actual[point] - model.at(point, shares.data());
  }
  return false;
}

}  // namespace sdckit::detail
