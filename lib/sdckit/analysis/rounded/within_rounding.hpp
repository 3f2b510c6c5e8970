// The orders, spectra and stability of the method that rounded numbers stand for.
#pragma once

#include "sdckit/analysis/order/order_conditions.hpp"
#include "sdckit/analysis/rounded/rounded_function.hpp"
#include "sdckit/analysis/rounded/rounded_input.hpp"
#include "sdckit/analysis/spectrum/iteration_matrix.hpp"

namespace sdckit::detail {

struct IntendedStability {
  /// `nullopt` where the digits cannot tell.
  std::optional<bool> a_stable;
  std::optional<bool> l_stable;
  RoundedSize alpha_degrees;
  RoundedSize r_infinity;
  RoundedSize real_interval;
  RoundedSize imaginary_interval;
};

IntendedStability stability_within_rounding(const RoundedInput& input);

struct IntendedSpectrum {
  Real radius;
  /// `nullopt` when it is not nilpotent.
  std::optional<int> index;
};

/// Of the product over all sweeps. `nullopt` when a K_S does not exist.
std::optional<IntendedSpectrum> spectrum_within_rounding(const RoundedInput& input, Limit limit);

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
