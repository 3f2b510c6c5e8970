// Whether a number format is wide enough to keep the nilpotency that a preconditioner promises.
#pragma once

#include <optional>
#include <string>

#include "sdckit/method/scheme.hpp"

namespace sdckit::detail {

/// The norm of the product of the K_S that should vanish, for the table rounded to `format`. It is
/// estimated from below in O(M³), by the action on a smooth and a rough vector; rounding leaves a
/// product of nearly rank one, so that is close.
double approx_leftover(const Scheme& scheme, const NumberFormat& format);

/// A warning that names a wider format, when that norm is above 10⁻³.
std::optional<std::string> narrow_format_warning(const Scheme& scheme, const NumberFormat& format);

}  // namespace sdckit::detail
