// The options that name files, and what their files say about the method.
#pragma once

#include "app/parameter.hpp"
#include "io/read/input_text.hpp"
#include "sdckit/method.hpp"

namespace sdckit::cli {

/// For messages.
std::string file_label(const std::string& path);

/// What parse(bytes) makes of a file, or of standard input for "-". Errors name the file.
template <class Parse>
auto parse_file(const Arguments& arguments, const std::string& path, Parse parse) {
  return detail::in_context(file_label(path), [&] { return parse(arguments.file_bytes(path)); });
}

/// Whether an option gives the explicit part, so that no preconditioner file does.
bool has_explicit_option(const Arguments& arguments);

// These add to `notes` what they assumed.

/// Sets the tableau or the nodes.
void read_method_files(Method& method, const Arguments& arguments, Words& notes);

/// Returns the method's `precond`, `custom_precond` and `input_digits`. A file of sdckit's also
/// sets the nodes, K, the update and the explicit part of all `methods`, where no option does; a
/// contradiction is an error.
Method read_precond_file(std::vector<Method>& methods, const Arguments& arguments, Words& notes);

/// Sets `custom_explicit`, if there is such a file.
void read_explicit_file(std::vector<Method>& methods, const Arguments& arguments, Words& notes);

}  // namespace sdckit::cli
