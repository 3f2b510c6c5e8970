// Preconditioners joined by "+" and repeated by "*".
#pragma once

#include "sdckit/method/preconditioner.hpp"
#include "sdckit/support/words.hpp"

namespace sdckit::detail {

/// A plus sign before a letter starts the next part; one before a digit belongs to a number.
Words chain_parts(const std::string& text);

/// The listed sweeps of each part of "A+B" in turn, and N times over for "A*N". `make_part` builds
/// a part; a text with neither sign is just that.
Preconditioner chained(const std::string& chain,
                       const std::function<Preconditioner(const std::string&)>& make_part);

}  // namespace sdckit::detail
