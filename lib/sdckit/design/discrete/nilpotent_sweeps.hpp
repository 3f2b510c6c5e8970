#pragma once

#include "sdckit/design/screen/effort.hpp"
#include "sdckit/design/screen/sequence.hpp"

namespace sdckit::detail {

/// MIN-SR-S, and the other positive solutions of its determinant system that Newton's method
/// reaches from random starts.
std::vector<Letter> nilpotent_letters(Method method, std::uint64_t seed, const Deadline& deadline);

}  // namespace sdckit::detail
