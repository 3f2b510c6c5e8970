// The positive real roots of a polynomial, by Descartes' rule of signs.
#pragma once

#include <optional>

#include "sdckit/number/decider.hpp"

namespace sdckit::detail {

/// Enclosures of the distinct positive roots, in increasing order. Coefficients are in ascending
/// powers. The zero polynomial has none.
Reals positive_roots(const Reals& polynomial, Decider& decider);

/// The largest x such that the polynomial is not negative on [0, x]; nothing when it never is.
std::optional<Real> first_descent(const Reals& polynomial, Decider& decider);

/// The same question without the cost of refining the root.
bool is_never_negative(const Reals& polynomial, Decider& decider);

}  // namespace sdckit::detail
