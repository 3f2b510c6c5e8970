// What the files of a request say about its methods. Each function adds to `notes` what it assumed.
#pragma once

#include "app/method_options.hpp"

namespace sdckit::app {

/// Sets the tableau or the nodes.
void read_method_files(Method& method, const MethodOptions& options, Words& notes);

/// Returns the method's `precond`, `custom_precond` and `input_digits`. A file of sdckit's also
/// sets the nodes, K, the update and the explicit part of all `methods`, where no option does; a
/// contradiction is an error.
Method read_precond_file(std::vector<Method>& methods, const MethodOptions& options, Words& notes);

/// Sets `custom_explicit`, if there is such a file.
void read_explicit_file(std::vector<Method>& methods, const MethodOptions& options, Words& notes);

}  // namespace sdckit::app
