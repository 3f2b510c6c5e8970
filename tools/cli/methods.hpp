// The options that describe a method, and the batch of methods that they span.
#pragma once

#include <functional>

#include "cli/arguments.hpp"
#include "cli/output.hpp"
#include "sdckit/table.hpp"

namespace sdckit::cli {

Options method_options();

struct Job {
  Method method;
  MethodInfo info;
};

using Jobs = std::vector<Job>;

/// Every combination, in the order node type, quadrature type, M, preconditioner, K. `check` fills
/// in the defaults, and throws what the verb cannot take. In a batch, a combination that does not
/// exist is skipped with a note.
Jobs select_methods(const Arguments& arguments, const Output& output,
                    const std::function<MethodInfo(const Method&)>& check = describe);

}  // namespace sdckit::cli
