#include "io/formats.hpp"

#include <algorithm>

#include "io/write/code/code_tables.hpp"
#include "io/write/data/writers.hpp"

namespace sdckit::detail {

const std::vector<Format>& formats() {
  static const std::vector<Format> all{
      {.name = "text",
       .extensions = "txt",
       .write_rows = write_text_blocks,
       .write_tables = write_text_blocks,
       .syntax = Syntax::text,
       .has_later_sweeps = false},
      {"json", "json", write_json, write_json, Syntax::json},
      {.name = "csv",
       .extensions = "csv",
       .write_rows = write_csv_rows,
       .write_tables = write_csv_entries,
       .syntax = Syntax::csv,
       .has_later_sweeps = false,
       .bytes = 50},
      {"cpp", "hpp hh hxx cpp", nullptr, write_cpp_constants, Syntax::cpp, check_for_cpp, true},
      {.name = "c", .extensions = "h c", .write_tables = write_c, .has_namespace = true},
      {"fortran", "f90", nullptr, write_fortran, Syntax::other, check_for_fortran, true},
      {.name = "python", .extensions = "py", .write_tables = write_python},
      {"julia", "jl", nullptr, write_julia, Syntax::other, check_for_julia, true},
      {.name = "latex",
       .extensions = "tex",
       .write_tables = write_latex,
       .has_later_sweeps = false},
      {.name = "npy", .extensions = "npy", .syntax = Syntax::npy, .has_digits = false},
      {.name = "claims", .extensions = "", .syntax = Syntax::claims},
      {.name = "pgfplots", .extensions = "", .syntax = Syntax::pgfplots}};
  return all;
}

const Format& format_of(Syntax syntax) {
  return *std::ranges::find(formats(), syntax, &Format::syntax);
}

const Format* format_of_extension(const std::string& extension) {
  const auto found = std::ranges::find_if(
      formats(), [&](const Format& format) { return is_among(extension, format.extensions); });
  return found == formats().end() ? nullptr : &*found;
}

}  // namespace sdckit::detail
