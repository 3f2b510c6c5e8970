// The options that describe a method, and the batch of methods that they span.
#pragma once

#include <functional>

#include "app/method_files.hpp"
#include "app/output.hpp"
#include "sdckit/table.hpp"

namespace sdckit::cli {

Options method_options();

/// Every combination, in the order node type, quadrature type, M, preconditioner, K. Not checked.
/// Adds to `notes` what was assumed about files.
std::vector<Method> combinations(const Arguments& arguments, Words& notes);

struct Job {
  Method method;
  MethodInfo info;
};

using Jobs = std::vector<Job>;

std::vector<Method> methods_of(const Jobs& jobs);

/// Prints its method_warning(), if it has one.
void warn_of_method(const Method& method, const Output& output);

/// Fills in the defaults, and throws what the verb cannot take.
using Check = std::function<MethodInfo(const Method&)>;

/// In a batch, a combination that does not exist is skipped with a note.
Jobs existing_methods(std::vector<Method> methods, const Output& output, const Check& check);

/// Those of the combinations.
Jobs select_methods(const Arguments& arguments, const Output& output,
                    const Check& check = describe);

}  // namespace sdckit::cli
