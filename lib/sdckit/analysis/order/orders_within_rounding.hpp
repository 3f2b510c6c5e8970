// The orders of the method that rounded numbers stand for.
#pragma once

#include "sdckit/analysis/order/order_conditions.hpp"
#include "sdckit/analysis/rounded_input.hpp"

namespace sdckit::detail {

/// The order is a lower bound also where the digits are too few to judge the next one.
Orders orders_within_rounding(const RoundedInput& input);

int collocation_order_within_rounding(const RoundedInput& input);

/// Names the --input-digits to try, where a few less than those printed give a clearly higher
/// order.
std::optional<std::string> fewer_digits_note(Method method, const MethodInfo& info,
                                             int (*order_of)(const RoundedInput&));

/// Whether `order` allows for rounding by default: for a tableau with a decimal of eight digits.
bool tolerates_rounding(const Method& method);

}  // namespace sdckit::detail
