// The largest ρ of the product of the K(z) on an axis. A search finds it; proofs enclose it.
#pragma once

#include "sdckit/method/scheme.hpp"
#include "sdckit/spectrum.hpp"

namespace sdckit::detail {

enum class Axis { imaginary, negative_real };

inline constexpr int worst_digits = 6;

/// Throws LimitError.
void require_worst_size(const MethodInfo& method);

/// `value` is rounded to `digits` digits. A finite supremum lies in [low, high].
struct Supremum {
  Number value;
  /// Im z or Re z.
  Number at;
  Rational low{};
  Rational high{};
  Evidence evidence = Evidence::proved;
};

Supremum worst_radius(const Scheme& scheme, Axis axis, int digits);

/// Whether ρ < 1 for all Re z ≤ 0 and at infinity. Lowers `account` to the evidence.
bool is_a_convergent(const Scheme& scheme, Evidence& account);

WorstRadii worst_radii(const Scheme& scheme);

}  // namespace sdckit::detail
