// What the functions of this folder share: the interval, and the check of a number format.
#pragma once

#include <optional>
#include <string>

#include "sdckit/method/scheme.hpp"
#include "sdckit/number/parse.hpp"
#include "sdckit/support/words.hpp"
#include "sdckit/table.hpp"

namespace sdckit::detail {

/// The norm of the product of the K_S that should vanish, for the table rounded to `format`. It is
/// estimated from below in O(M³), by the action on a smooth and a rough vector; rounding leaves a
/// product of nearly rank one, so that is close.
double approx_leftover(const Scheme& scheme, const NumberFormat& format);

/// A warning that names a wider format, when that norm is above 10⁻³.
std::optional<std::string> narrow_format_warning(const Scheme& scheme, const NumberFormat& format);

/// Throws InputError unless it is positive.
inline Rational interval_width(const TableOptions& options) {
  Rational width = parse_rational(options.end.text()) - parse_rational(options.start.text());
  if (width.sign() <= 0) {
    throw InputError("the interval must end after it starts, but runs from " +
                     quote(options.start.text()) + " to " + quote(options.end.text()));
  }
  return width;
}

}  // namespace sdckit::detail
