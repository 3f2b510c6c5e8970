#include "sdckit/analysis/spectrum/worst_radius.hpp"

#include <boost/math/tools/minima.hpp>
#include <cmath>

#include "sdckit/analysis/spectrum/eigenvalue_curves.hpp"
#include "sdckit/support/phase.hpp"
#include "sdckit/support/words.hpp"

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
    if (!may_reach({0, 1}, 1, 20)) return true;
    account = weaker(account, Evidence::numerical);
    return false;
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
    Peak best;
    for (int step = -4; step < 32; ++step) {
      const Peak next = at(std::pow(ratio, step));
      if (next.radius > best.radius) best = next;
    }
    const Peak limit = at(HUGE_VAL);
    best = climb(direction, best.size, ratio);
    return limit.radius > best.radius ? limit : best;
  }

  int power_;
  EigenvalueCurves curves_;
};

template <class Work>
auto with_search(const Scheme& scheme, Evidence& account, const Work& work) {
  require_worst_size(scheme.info());
  const Phase phase("the largest radius on the axes");
  const long degree = scheme.size() * (scheme.repeats(2) ? 1L : scheme.sweeps());
  return decide(128 + 8L * scheme.size() + 2 * degree, account,
                [&](Decider& decider) { return work(AxisSearch(scheme, decider)); });
}

}  // namespace

void require_worst_size(const MethodInfo& method) {
  require_range("for the worst radius, M", method.nodes, 1, 12);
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
  Evidence account = Evidence::proved;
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
