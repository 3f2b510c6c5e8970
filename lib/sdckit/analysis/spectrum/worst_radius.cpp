// A scan finds the highest peak of ρ, and ρ at that point is a proved lower bound. For the upper
// bound, EigenvalueCurves proves that no eigenvalue on the ray reaches the next rounding boundary.
// If that fails, it fails at a higher peak, and the search goes on from there.
#include "sdckit/analysis/spectrum/worst_radius.hpp"

#include <algorithm>
#include <boost/math/tools/minima.hpp>
#include <cmath>

#include "sdckit/analysis/spectrum/eigenvalue_curves.hpp"
#include "sdckit/limits.hpp"
#include "sdckit/support/phase.hpp"

namespace sdckit::detail {
namespace {

struct Peak {
  /// |z|
  double size = 0;
  double radius = -1;
};

Real rational_power(const Real& base, const Rational& exponent) {
  Ball result;
  arb_pow(result, base.ball(), Real(exponent).ball(), working_bits());
  return Real(result);
}

Rational lower_end(const Real& value) {
  Ball end;
  arb_get_lbound_arf(arb_midref(end), value.ball(), 128);
  return Real(end).midpoint();
}

/// A constant preconditioner is analysed for one sweep, whose radius has the same peaks.
class AxisSearch {
 public:
  AxisSearch(const Scheme& scheme, Decider& decider)
      : power_(scheme.repeats(2) ? scheme.sweeps() : 1),
        curves_(scheme, scheme.sweeps() / power_, decider) {}

  Supremum supremum(Axis axis, int digits) const {
    const std::string sign = axis == Axis::imaginary ? "" : "-";
    if (curves_.is_zero()) return {0, 0};
    if (!curves_.is_bounded()) return {"inf", sign + "inf"};
    const NumberFormat format = NumberFormat::decimal(digits);
    if (const auto& pole = curves_.left_pole(); pole && axis == Axis::negative_real)
      return {"inf", to_number(pole->midpoint(), format)};
    const Complex direction = axis == Axis::imaginary ? Complex{0, 1} : Complex{-1};
    Peak peak = scan(direction);
    for (int attempt = 0;; ++attempt) {
      const Real radius = curves_.radius(direction, peak.size);
      const Rational low = lower_end(rational_power(radius, power_));
      if (low.sign() <= 0) throw Unresolved();
      const Rounded value = round_exact(low, format);
      Supremum result{to_number(value, format),
                      sign + (std::isinf(peak.size)
                                  ? "inf"
                                  : to_number(Rational::from_double(peak.size), format).text()),
                      low, exact_value(value, format) + Rational::power(10, value.exponent) / 2};
      const std::optional<double> doubt = may_reach(direction, result.high, digits);
      if (!doubt) return result;
      const Peak other = climb(direction, *doubt, 1.1);
      if (attempt == 8 || other.radius <= radius.approx() * (1 + 1e-14)) {
        result.evidence = Evidence::numerical;
        return result;
      }
      peak = other;
    }
  }

  /// ρ is subharmonic, so without a pole its supremum on the half-plane is that on the edge.
  bool converges(const Supremum& imaginary, Evidence& account) const {
    if (imaginary.value == Number("inf") || curves_.left_pole() || imaginary.low >= Rational(1))
      return false;
    if (imaginary.high <= Rational(1)) {
      account = weaker(account, imaginary.evidence);
      return true;
    }
    // No subdivision can separate 1 from a limit that may equal it.
    const auto is_below_one_at = [&](double size) {
      return (1 - curves_.radius({0, 1}, size)).sign() == 1;
    };
    const std::optional<double> doubt =
        is_below_one_at(HUGE_VAL) ? may_reach({0, 1}, 1, 20) : HUGE_VAL;
    if (!doubt) return true;
    account = weaker(account, Evidence::numerical);
    return is_below_one_at(*doubt) && is_below_one_at(climb({0, 1}, *doubt, 1.1).size);
  }

 private:
  std::optional<double> may_reach(const Complex& direction, const Rational& bound,
                                  int digits) const {
    return curves_.may_reach(direction, rational_power(bound, Rational(1, power_)), digits + 4);
  }

  /// Brent's search between size/ratio and size·ratio.
  Peak climb(const Complex& direction, double size, double ratio) const {
    const auto depth = [&](double step) {
      return -curves_.radius(direction, size * std::exp(step)).approx();
    };
    const auto [step, lowest] =
        boost::math::tools::brent_find_minima(depth, -std::log(ratio), std::log(ratio), 26);
    const double start = depth(0);
    return lowest < start ? Peak{size * std::exp(step), -lowest} : Peak{size, -start};
  }

  /// It may miss the highest peak, which the proof then finds.
  Peak scan(const Complex& direction) const {
    constexpr double ratio = 1.3;
    const auto at = [&](double size) { return Peak{size, curves_.approx_radius(direction, size)}; };
    const PoleScales& scales = curves_.scales();
    std::vector<Peak> samples;
    const double first = scales.nearest / 3;
    const double last = std::max(3500.0, 100 * scales.farthest);
    for (auto step = std::lround(std::log(first) / std::log(ratio)); std::pow(ratio, step) < last;
         ++step)
      samples.push_back(at(std::pow(ratio, step)));
    Peak best = std::ranges::max(samples, {}, &Peak::radius);
    const Peak highest = best;
    best = climb(direction, best.size, ratio);
    // Many sweeps give several peaks of like height, and a proof for a lower one is wasted.
    for (int i = 1; i + 1 < length(samples); ++i) {
      const double beside = std::max(samples[i - 1].radius, samples[i + 1].radius);
      if (samples[i].radius <= 1.001 * beside || samples[i].radius < 0.8 * highest.radius ||
          samples[i].size == highest.size)
        continue;
      const Peak other = climb(direction, samples[i].size, ratio);
      if (other.radius > best.radius) best = other;
    }
    const Peak limit = at(HUGE_VAL);
    return limit.radius > best.radius ? limit : best;
  }

  int power_;
  EigenvalueCurves curves_;
};

template <class Work>
auto with_search(const Scheme& scheme, Evidence& account, const Work& work) {
  require_worst_size(scheme.info());
  const Phase phase("the largest radius on the axes");
  const int sweeps = scheme.repeats(2) ? 1 : scheme.sweeps();
  // An estimate that is too low costs a repeat, never a wrong result.
  const Bits lost = PoleScales::of(scheme, sweeps).lost_bits + 3L * scheme.size() * sweeps;
  return decide(128 + 8L * scheme.size() + lost, account,
                [&](Decider& decider) { return work(AxisSearch(scheme, decider)); });
}

}  // namespace

void require_worst_size(const MethodInfo& method) {
  require_range("for the worst radius, M", method.nodes, 1, limits::worst_nodes);
  require_range("for the worst radius, K", method.sweeps, 1, 24);
}

Supremum worst_radius(const Scheme& scheme, Axis axis, int digits) {
  Evidence account = Evidence::proved;
  Supremum result = with_search(
      scheme, account, [&](const AxisSearch& search) { return search.supremum(axis, digits); });
  result.evidence = weaker(result.evidence, account);
  return result;
}

bool is_a_convergent(const Scheme& scheme, Evidence& account) {
  return with_search(scheme, account, [&](const AxisSearch& search) {
    return search.converges(search.supremum(Axis::imaginary, 3), account);
  });
}

WorstRadii worst_radii(const Scheme& scheme) {
  Evidence account = scheme.evidence();
  WorstRadii result = with_search(scheme, account, [&](const AxisSearch& search) {
    const Supremum imaginary = search.supremum(Axis::imaginary, worst_digits);
    const Supremum real = search.supremum(Axis::negative_real, worst_digits);
    Evidence evidence = weaker(imaginary.evidence, real.evidence);
    const bool converges = search.converges(imaginary, evidence);
    return WorstRadii{imaginary.value, imaginary.at, real.value, real.at, converges, evidence};
  });
  result.evidence = weaker(result.evidence, account);
  return result;
}

}  // namespace sdckit::detail
