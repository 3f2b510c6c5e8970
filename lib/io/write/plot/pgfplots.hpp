// Writes a page as a tikzpicture, which a LaTeX document with the package pgfplots can \input.
#pragma once

#include <iosfwd>

#include "io/write/plot/lettering.hpp"
#include "io/write/plot/page.hpp"

namespace sdckit::detail {

/// The page must hold no heat map. `command` goes into a comment.
void write_pgfplots(std::ostream& out, const Page& page, const std::string& command);

/// LaTeX that prints the text. It needs latex_letter_macro() for letters beyond ASCII.
std::string latex_text(std::string_view text, TextKind kind);
std::string_view latex_letter_macro();

}  // namespace sdckit::detail
