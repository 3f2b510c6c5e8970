// A step on u′ = λ_I·u + λ_E·u at a point, in balls.
#pragma once

#include <optional>

#include "sdckit/kernel/enclosed.hpp"
#include "sdckit/method/approx_sweeps.hpp"

namespace sdckit::detail {

using SplitPoint = PairOf<Complex>;

/// Throws InputError for an explicit point without an explicit part.
SplitPoint split_point(const Scheme& scheme, const std::optional<ComplexNumber>& z,
                       const std::optional<ComplexNumber>& z_explicit);

/// An enclosure of R, found by running the sweeps and so without any assumption. `nullopt` when
/// the point may be a pole of a stage.
std::optional<Complex> step_value(const Scheme& scheme, const SplitPoint& at);

/// The product of the K(z) over all sweeps, or `nullopt` when the point may be a pole of one.
std::optional<ComplexMatrix> error_product(const Step<Ball>& step, const SplitPoint& at);

}  // namespace sdckit::detail
