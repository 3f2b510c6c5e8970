#pragma once

#include <optional>

#include "sdckit/number/complex.hpp"
#include "sdckit/precondition/scheme.hpp"

namespace sdckit::detail {

/// An enclosure of R(z), found by running the sweeps and so without any assumption. Nothing when
/// z may be a pole of a stage.
std::optional<Complex> step_value(const Scheme& scheme, const Complex& z);

}  // namespace sdckit::detail
