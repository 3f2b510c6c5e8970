// The orders of the method that rounded numbers stand for.
#pragma once

#include "sdckit/analysis/order/order_conditions.hpp"
#include "sdckit/analysis/rounded/rounded_input.hpp"

namespace sdckit::detail {

/// The order is a lower bound also where the digits are too few to judge the next one.
Orders meant_orders(const RoundedInput& input);

/// Whether `order` allows for rounding by default: for a tableau with a decimal of eight digits.
bool tolerates_rounding(const Method& method);

}  // namespace sdckit::detail
