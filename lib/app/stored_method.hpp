// The method that a file of sdckit's stands for. The file sets what no option does, and an option
// that contradicts it is an InputError.
#pragma once

#include "app/method_options.hpp"

namespace sdckit::app {

/// For a table or a design, sets the nodes, K, the update, the start and the explicit part of all
/// `methods`, and returns their `precond`, `custom_precond` and `input_digits`. `nullopt` when
/// sdckit did not write the file.
std::optional<Method> read_stored_precond(std::vector<Method>& methods,
                                          const MethodOptions& options, const Contents& contents);

/// Sets the nodes and the explicit part. False when sdckit did not write the file.
bool read_stored_explicit(std::vector<Method>& methods, const MethodOptions& options,
                          const Contents& contents);

/// Replaces a tableau that was read from `contents` by the method that they name, if its digits
/// are that method's.
void prefer_named_tableau(Method& method, const Contents& contents);

}  // namespace sdckit::app
