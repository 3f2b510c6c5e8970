// What rounded nodes are worth as a quadrature, and whether input has fewer right digits than it
// shows.
#include "sdckit/analysis/order/orders_within_rounding.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace sdckit::detail {

/// The rule integrates the Legendre polynomials of degree 1, …, order − 1 to 0.
int collocation_order_within_rounding(const RoundedInput& input) {
  const int size = input.centre().size();
  const PrecisionScope precision(input.bits(128 + 6L * size));
  std::vector<Reals> integrals;
  for (const Scheme& scheme : input.schemes()) {
    Reals& own = integrals.emplace_back(2 * size);
    for (int m = 0; m < size; ++m) {
      const Real x = Real((2 * scheme.rule().nodes()[m] - 1).ball());
      Real before = 0;
      Real value = 1;
      for (int k = 0; k < 2 * size; ++k) {
        own[k] += scheme.rule().weights()[m] * value;
        before = std::exchange(value, ((2 * k + 1) * x * value - k * before) / (k + 1));
      }
    }
  }
  int order = size;
  while (order < 2 * size && input.may_vanish(samples_at(integrals, order))) ++order;
  return order;
}

std::optional<std::string> fewer_digits_note(Method method, const MethodInfo& info,
                                             int (*order_of)(const RoundedInput&)) {
  // With fewer than these, a method of high order passes for one of a still higher order.
  constexpr int fewest = 8;
  const auto given = method.input_digits ? std::nullopt : RoundedInput::of(method, info);
  if (!given || given->digits() <= fewest) return std::nullopt;
  const auto order_with = [&](int digits) {
    method.input_digits = digits;
    const auto input = RoundedInput::of(method, info);
    return input ? order_of(*input) : 0;
  };
  int enough = std::max(fewest, given->digits() - 8);
  const int order = order_of(*given);
  const int higher = order_with(enough);
  if (higher <= order + (order > 6 ? 1 : 0)) return std::nullopt;
  for (int too_many = given->digits(); too_many - enough > 1;) {
    const int middle = (enough + too_many) / 2;
    (order_with(middle) >= higher ? enough : too_many) = middle;
  }
  // The last digit that just suffices may be right by luck.
  return fmt::format(
      "the order is {} if fewer digits are right than are printed; try --input-digits {}", higher,
      std::max(fewest, enough - 1));
}

}  // namespace sdckit::detail
