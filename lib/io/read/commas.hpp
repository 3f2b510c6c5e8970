// Whether the commas among numbers are separators or decimal marks.
#pragma once

#include <functional>
#include <string>

namespace sdckit::detail {

/// Calls `read` with the text, in which any decimal commas have become points. Where the
/// punctuation allows both readings, as in "0,5", it is called for each, and must throw InputError
/// for just one.
void read_with_settled_commas(const std::string& text,
                              const std::function<void(const std::string&)>& read);

}  // namespace sdckit::detail
