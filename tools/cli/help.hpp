// The help and the man page, both from the verbs' own descriptions.
#pragma once

#include <iosfwd>

#include "app/verbs.hpp"

namespace sdckit::cli {

void write_overview(std::ostream& out);
void write_help(std::ostream& out, const app::Verb& verb);
/// Each key of a result, with its meaning.
void write_keys(std::ostream& out, const app::Verb& verb);
/// In roff.
void write_man_page(std::ostream& out);

}  // namespace sdckit::cli
