#pragma once

#include "io/write/plot/figure.hpp"

namespace sdckit::detail {

/// Whether it ends in .svg, .png or .pdf.
bool is_picture_name(const std::string& path);
/// Throws InputError unless it does, and can be written.
void require_picture_name(const std::string& path);

/// Throws InputError, saying how to install it, when gnuplot is missing.
void draw(const Figure& figure, const std::string& path);

}  // namespace sdckit::detail
