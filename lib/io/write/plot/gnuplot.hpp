// Draws a page by running gnuplot.
#pragma once

#include <optional>

#include "io/write/plot/page.hpp"
#include "sdckit/support/words.hpp"

namespace sdckit::detail {

/// Whether it ends in .svg, .png or .pdf.
bool is_picture_name(const std::string& path);

/// `path` is such a name. Throws InputError, saying how to install it, when gnuplot is missing.
void draw(const Page& page, const std::string& path);

/// The standard output of a program on the PATH, run with `input` and without a shell. `nullopt`
/// when there is no such program. Throws InputError, with its last message, when it fails.
std::optional<std::string> filter_through(Words command, std::string_view input);

}  // namespace sdckit::detail
