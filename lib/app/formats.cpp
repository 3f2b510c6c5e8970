#include "app/formats.hpp"

#include <algorithm>

#include "io/write/code/code_tables.hpp"
#include "io/write/data/writers.hpp"
#include "io/write/plot/pgfplots.hpp"

namespace sdckit::detail {

const std::vector<Format>& formats() {
  static const std::vector<Format> all{
      {.name = "text",
       .extensions = "txt",
       .write_rows = write_text_blocks,
       .write_tables = write_text_blocks,
       .syntax = Syntax::text,
       .has_later_sweeps = false},
      {.name = "json",
       .extensions = "json",
       .write_rows = write_json,
       .write_tables = write_json,
       .syntax = Syntax::json},
      {.name = "csv",
       .extensions = "csv",
       .write_rows = write_csv_rows,
       .write_tables = write_csv_entries,
       .syntax = Syntax::csv,
       .has_later_sweeps = false,
       .bytes = 50},
      {.name = "tsv",
       .extensions = "tsv",
       .write_rows = write_csv_rows,
       .write_tables = write_csv_entries,
       .syntax = Syntax::csv,
       .has_later_sweeps = false,
       .bytes = 50,
       .convert = write_with_tabs},
      {.name = "cpp",
       .extensions = "hpp hh hxx h++ cpp cc cxx c++ cu cuh",
       .write_tables = write_cpp_constants,
       .syntax = Syntax::cpp,
       .check = check_for_cpp,
       .has_namespace = true,
       .comment = "//"},
      {.name = "c",
       .extensions = "h c",
       .write_tables = write_c,
       .has_namespace = true,
       .comment = "//"},
      {.name = "fortran",
       .extensions = "f90 f95 f03 f08",
       .write_tables = write_fortran,
       .check = check_for_fortran,
       .has_namespace = true,
       .comment = "!"},
      {.name = "python", .extensions = "py", .write_tables = write_python, .comment = "#"},
      {.name = "julia",
       .extensions = "jl",
       .write_tables = write_julia,
       .check = check_for_julia,
       .has_namespace = true,
       .comment = "#"},
      {.name = "latex",
       .extensions = "tex",
       .write_tables = write_latex,
       .has_later_sweeps = false,
       .comment = "%"},
      {.name = "npy", .extensions = "npy", .syntax = Syntax::npy, .has_digits = false},
      {.name = "claims", .extensions = "", .syntax = Syntax::claims},
      {.name = "pgfplots", .extensions = "tex tikz pgf", .write_figure = write_pgfplots}};
  return all;
}

const Format& format_of(Syntax syntax) {
  return *std::ranges::find(formats(), syntax, &Format::syntax);
}

const Format* format_of_extension(const std::string& extension,
                                  const std::vector<const Format*>& candidates) {
  const auto found = std::ranges::find_if(
      candidates, [&](const Format* format) { return is_among(extension, format->extensions); });
  return found == candidates.end() ? nullptr : *found;
}

}  // namespace sdckit::detail
