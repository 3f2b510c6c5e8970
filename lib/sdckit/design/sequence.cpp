#include "sdckit/design/sequence.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "sdckit/number/rounding.hpp"
#include "sdckit/number/words.hpp"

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

std::string precond_text(const Sequence& sequence) {
  // The last sweep repeats by itself. Divisors are short, and clearer in full.
  int count = length(sequence);
  while (count > 1 && !sequence[count - 1].kind.scales_nodes &&
         sequence[count - 1].text == sequence[count - 2].text) {
    --count;
  }
  std::string text = sequence[0].text;
  for (int k = 1; k < count; ++k) {
    const std::string& next = sequence[k].text;
    const auto continues = [&](std::string_view prefix) {
      return next.starts_with(prefix) && sequence[k - 1].text.starts_with(prefix);
    };
    const std::string argument = next.substr(next.find(':') + 1);
    text += continues("divisors:") ? "," + argument
            : continues("diag:")   ? ";" + argument
                                   : "+" + next;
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
