// The C++ header of coefficient tables. docs/formats.md describes what users may rely on.
#pragma once

#include <iosfwd>

#include "io/table_fields.hpp"

namespace sdckit::detail {

struct HeaderOptions {
  std::string name_space;
  std::string command;
  NumberFormat format;
  Layout layout;
  /// Empty, or the options that make these tables differ from the usual ones of the same name.
  std::string variant;
};

/// The tables must have been made with TableOptions::every_sweep.
void write_header(std::ostream& out, const std::vector<TableEntry>& entries,
                  const HeaderOptions& options);

}  // namespace sdckit::detail
