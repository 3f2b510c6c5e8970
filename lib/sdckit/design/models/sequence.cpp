#include "sdckit/design/models/sequence.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "sdckit/method/scheme.hpp"
#include "sdckit/number/rounding.hpp"
#include "sdckit/support/words.hpp"

namespace sdckit::detail {

DiagonalSweep divisor_sweep(const Doubles& nodes, const Rational& divisor) {
  const double value = divisor.approx();
  // Tenths and hundredths read better as decimals.
  const NumberFormat six_digits = NumberFormat::decimal(6);
  const bool is_decimal = exact_value(round_exact(divisor, six_digits), six_digits) == divisor;
  DiagonalSweep sweep{"divisors:" + (is_decimal ? fmt::format("{:g}", value) : divisor.text()),
                      nodes,
                      {.scales_nodes = true}};
  for (double& entry : sweep.entries) entry /= value;
  if (fmpz_is_one(divisor.denominator()) != 0 && value < 1e9)
    sweep.kind.whole_divisor = static_cast<long>(value);
  return sweep;
}

DiagonalSweep rounded_divisor_sweep(const Doubles& nodes, const Doubles& entries, int digits) {
  const Rational divisor = Rational::from_double(nodes.back() / entries.back());
  const NumberFormat format = NumberFormat::decimal(digits);
  return divisor_sweep(nodes, exact_value(round_exact(divisor, format), format));
}

DiagonalSweep diagonal_sweep(const Doubles& entries, int digits) {
  DiagonalSweep sweep;
  Words words;
  for (const double entry : entries) {
    words.push_back(fmt::format("{:.{}g}", entry, digits));
    sweep.entries.push_back(Number(words.back()).as<double>());
  }
  sweep.text = "diag:" + join(words, ",");
  return sweep;
}

DiagonalSweep min_sr_s_sweep(Method method) {
  method.precond = "min-sr-s";
  method.custom_precond.clear();
  const PrecisionScope precision(96);
  const Sweep sweep = Scheme(method).sweep(1);
  return {method.precond,
          approx(sweep.q_delta().diagonal()),
          {.nilpotent_solution = NilpotentSolution()}};
}

std::string precond_text(const Sequence& sequence) {
  std::string text;
  std::string_view last_prefix;
  for (auto sweep = sequence.begin(); sweep != sequence.end();) {
    const auto end = std::find_if(sweep + 1, sequence.end(), [&](const DiagonalSweep& next) {
      return !sweep->kind.nilpotent_solution || next.text != sweep->text;
    });
    const std::string_view prefix =
        std::string_view(sweep->text).substr(0, sweep->text.find(':') + 1);
    if (prefix == last_prefix && !sweep->kind.nilpotent_solution) {
      text += (sweep->kind.scales_nodes ? "," : ";") + sweep->text.substr(prefix.size());
    } else {
      text += (text.empty() ? "" : "+") + sweep->text;
    }
    // The last sweep repeats by itself.
    if (end - sweep > 1 && end != sequence.end()) text += fmt::format("*{}", end - sweep);
    last_prefix = prefix;
    sweep = end;
  }
  return text;
}

bool has_only_divisors(const Sequence& sequence) {
  return std::ranges::all_of(sequence,
                             [](const DiagonalSweep& sweep) { return sweep.kind.scales_nodes; });
}

std::vector<SweepKind> kinds_of(const Sequence& sequence) {
  std::vector<SweepKind> kinds(sequence.size());
  std::ranges::transform(sequence, kinds.begin(), &DiagonalSweep::kind);
  return kinds;
}

}  // namespace sdckit::detail
