// Whether the commas among numbers are separators or decimal marks.
#pragma once

#include <functional>
#include <string>

#include "sdckit/error.hpp"

namespace sdckit::detail {

/// The refusal of a layout that has a meaning, and another one too.
class TwoReadings : public InputError {
 public:
  using InputError::InputError;
};

/// Calls `read` with the text, in which any decimal commas have become points. Where the
/// punctuation allows both readings, as in "0,5", it is called for each, and must throw InputError
/// for just one. TwoReadings does not count, since it rules neither out.
void read_with_settled_commas(const std::string& text,
                              const std::function<void(const std::string&)>& read);

}  // namespace sdckit::detail
