#pragma once

#include <optional>

#include "sdckit/support/words.hpp"

namespace sdckit::detail {

/// The standard output of a program on the PATH, run with `input` and without a shell. Nothing when
/// there is no such program. Throws InputError, with its last message, when it fails.
std::optional<std::string> filter_through(Words command, std::string_view input);

}  // namespace sdckit::detail
