#include "sdckit/design/screen/sequence.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "sdckit/method/scheme.hpp"
#include "sdckit/number/rounding.hpp"
#include "sdckit/support/words.hpp"

namespace sdckit::detail {

Letter divisor_letter(const Doubles& nodes, const Rational& divisor) {
  const double value = divisor.approx();
  // Tenths and hundredths read better as decimals.
  const NumberFormat six_digits = NumberFormat::decimal(6);
  const bool is_decimal = exact_value(round_exact(divisor, six_digits), six_digits) == divisor;
  Letter letter{"divisors:" + (is_decimal ? fmt::format("{:g}", value) : divisor.text()),
                nodes,
                {.scales_nodes = true}};
  for (double& entry : letter.entries) entry /= value;
  if (fmpz_is_one(divisor.denominator()) != 0 && value < 1e9)
    letter.kind.whole_divisor = static_cast<long>(value);
  return letter;
}

Letter rounded_divisor_letter(const Doubles& nodes, const Doubles& entries, int digits) {
  const Rational divisor = Rational::from_double(nodes.back() / entries.back());
  const NumberFormat format = NumberFormat::decimal(digits);
  return divisor_letter(nodes, exact_value(round_exact(divisor, format), format));
}

Letter diagonal_letter(const Doubles& entries, int digits) {
  Letter letter;
  Words words;
  for (const double entry : entries) {
    words.push_back(fmt::format("{:.{}g}", entry, digits));
    letter.entries.push_back(Number(words.back()).as<double>());
  }
  letter.text = "diag:" + join(words, ",");
  return letter;
}

Letter min_sr_s_letter(Method method) {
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
  for (auto letter = sequence.begin(); letter != sequence.end();) {
    const auto end = std::find_if(letter + 1, sequence.end(), [&](const Letter& next) {
      return !letter->kind.nilpotent_solution || next.text != letter->text;
    });
    const std::string_view prefix =
        std::string_view(letter->text).substr(0, letter->text.find(':') + 1);
    if (prefix == last_prefix && !letter->kind.nilpotent_solution) {
      text += (letter->kind.scales_nodes ? "," : ";") + letter->text.substr(prefix.size());
    } else {
      text += (text.empty() ? "" : "+") + letter->text;
    }
    // The last sweep repeats by itself.
    if (end - letter > 1 && end != sequence.end()) text += fmt::format("*{}", end - letter);
    last_prefix = prefix;
    letter = end;
  }
  return text;
}

bool has_only_divisors(const Sequence& sequence) {
  return std::ranges::all_of(sequence,
                             [](const Letter& letter) { return letter.kind.scales_nodes; });
}

std::vector<SweepKind> kinds_of(const Sequence& sequence) {
  std::vector<SweepKind> kinds(sequence.size());
  std::ranges::transform(sequence, kinds.begin(), &Letter::kind);
  return kinds;
}

}  // namespace sdckit::detail
