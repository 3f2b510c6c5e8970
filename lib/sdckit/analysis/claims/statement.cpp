#include "sdckit/analysis/claims/statement.hpp"

#include <fmt/format.h>

#include "sdckit/number/parse.hpp"

namespace sdckit::detail {

namespace {

/// The numbers that round to the value of a binary format which `printed` is the text of. Such a
/// text is rounded twice, so its last digit need not be that of the true value.
std::optional<std::pair<Rational, Rational>> binary_cell(const Rational& printed,
                                                         const Rational& slack,
                                                         const NumberFormat& format) {
  const Rounded nearest = round_exact(printed, format);
  if (printed.sign() <= 0 || overflows(nearest, format)) return std::nullopt;
  const Rational value = exact_value(nearest, format);
  // Other programs print a double with more digits than we do, as "%.17g" does.
  const bool is_longer = format == NumberFormat() && abs(value - printed) <= slack;
  if (value.sign() == 0 ||
      (!is_longer && parse_rational(to_number(nearest, format).text()) != printed))
    return std::nullopt;
  const long top = nearest.exponent + static_cast<long>(fmpz_bits(nearest.mantissa));
  const Rational half_step =
      Rational::power(2, std::max<long>(top, 3 - format.max_exponent()) - format.digits() - 1);
  return std::pair(value - half_step, value + half_step);
}

}  // namespace

Statement::Statement(std::string_view claimed, Quantity::Type type) {
  const std::string spelling = replaced(replaced(canonical(claimed), "≤", "<="), "≥", ">=");
  const bool is_true = spelling == "true" || spelling == "yes";
  const bool is_truth = is_true || spelling == "false" || spelling == "no";
  if (is_truth != (type == Quantity::Type::truth)) {
    throw InputError(fmt::format("the claim {} must be {}", quote(claimed),
                                 is_truth ? "a number or a bound" : "true or false"));
  }
  if (is_truth) {
    low_ = high_ = value_ = Rational(is_true ? 1 : 0);
    return;
  }
  const auto number_start = std::min(spelling.find_first_not_of("<>="), spelling.size());
  const std::string relation = spelling.substr(0, number_start);
  const std::string number(trimmed(std::string_view(spelling).substr(number_start)));
  if (relation == "<" || relation == "<=" || relation == ">" || relation == ">=") {
    (relation[0] == '<' ? high_ : low_) = parse_rational(number);
    is_strict_ = relation.size() == 1;
    return;
  }
  if (!relation.empty() && relation != "=") {
    throw InputError(
        fmt::format("the claim {} must start with <, <=, >, >= or a number", quote(claimed)));
  }
  is_infinite_ = number == "inf" || number == "infinity" || number == "∞";
  if (is_infinite_) return;
  value_ = parse_rational(number);
  // A bare 0 has no digit to round to.
  const bool is_exact = type == Quantity::Type::count || number == "0";
  const Rational slack = is_exact ? Rational() : last_digit_unit(number) / 2;
  low_ = *value_ - slack;
  high_ = *value_ + slack;
  if (slack.sign() == 0) return;
  for (const char* name : {"float", "double", "long-double", "float128"}) {
    if (const auto cell = binary_cell(*value_, slack, NumberFormat::named(name))) {
      low_ = std::min(*low_, cell->first);
      high_ = std::max(*high_, cell->second);
    }
  }
}

bool Statement::is_possible(const Measurement& measurement) const {
  if (measurement.kind == Measurement::Kind::absent) return false;
  if (measurement.kind == Measurement::Kind::infinite) return !high_ || measurement.is_undecided;
  const int wrong_side = is_strict_ ? 0 : -1;
  const auto rules_out = [&](const Real& margin) {
    return margin.sign().value_or(1) <= wrong_side;
  };
  if (is_infinite_) return false;
  if (high_ && !measurement.is_undecided && rules_out(*high_ - measurement.value)) return false;
  return !low_ || !rules_out(measurement.value - *low_);
}

Measurement Statement::choose(Measurement measurement, Decider& decider) const {
  if (measurement.is_any && low_ && low_->sign() >= 0)
    measurement.ties = {{Measurement::Kind::finite, value_.value_or(*low_ + 1)}};
  if (measurement.ties.empty() || side(measurement, decider) == 0) return measurement;
  for (const Measurement& tie : measurement.ties) {
    if (side(tie, decider) == 0) return tie;
  }
  return measurement;
}

int Statement::side(const Measurement& measurement, Decider& decider) const {
  if (measurement.kind == Measurement::Kind::infinite) return high_ ? 1 : 0;
  if (is_infinite_) return -1;
  const int needed = is_strict_ ? 1 : 0;
  if (low_ && decider.sign(measurement.value - *low_) < needed) return -1;
  if (high_ && decider.sign(*high_ - measurement.value) < needed) return 1;
  return 0;
}

}  // namespace sdckit::detail
