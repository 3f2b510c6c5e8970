// Options that are valid, but change nothing in this run. The user gets a note for each.
#pragma once

#include "app/methods.hpp"

namespace sdckit::cli {

/// If `key` is given, says that it has no effect. `reason` completes that sentence.
void note_idle(const Arguments& arguments, const Output& output, std::string_view key,
               std::string_view reason);

/// For the options that describe a method, where none of the methods uses them.
void note_idle_method_options(const Arguments& arguments, const Output& output,
                              const std::vector<Method>& methods);

}  // namespace sdckit::cli
