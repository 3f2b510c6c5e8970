// Aligned text for people.
#pragma once

#include <iosfwd>

#include "io/record/record.hpp"
#include "io/write/columns.hpp"

namespace sdckit::detail {

/// Each result under a heading, a key at a time. Null and empty values are left out.
void write_text_blocks(std::ostream& out, const Document& document);

/// A line per record and a column per key. Method columns that never vary go into a heading.
void write_text_table(std::ostream& out, const Records& records, const Words& keys);

/// A block for one result, and for several a table of the method and `keys`. Results within
/// rounding come first where they differ.
void write_text_results(std::ostream& out, const Document& document, const Words& keys);

/// That layout for these keys.
inline auto summary_of(const Words& keys) {
  return
      [=](std::ostream& out, const Document& document) { write_text_results(out, document, keys); };
}

/// Whether a result has others within rounding that differ from it.
bool differs_within_rounding(const Record& result);

}  // namespace sdckit::detail
