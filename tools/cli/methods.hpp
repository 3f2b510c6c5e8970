// The options that describe a method, and the batch of methods that they span.
#pragma once

#include <functional>

#include "cli/arguments.hpp"
#include "cli/output.hpp"
#include "sdckit/input/input_text.hpp"
#include "sdckit/table.hpp"

namespace sdckit::cli {

Options method_options();

/// What parse(bytes) makes of a file, or of standard input for "-". Errors name the file.
template <class Parse>
auto parse_file(const std::string& path, Parse parse) {
  return detail::in_context(path == "-" ? "standard input" : detail::quote(path),
                            [&] { return parse(detail::read_bytes(path)); });
}

/// Every combination, in the order node type, quadrature type, M, preconditioner, K. Not checked.
std::vector<Method> combinations(const Arguments& arguments, const Output& output);

struct Job {
  Method method;
  MethodInfo info;
};

using Jobs = std::vector<Job>;

/// The combinations, where `check` fills in the defaults and throws what the verb cannot take.
/// In a batch, a combination that does not exist is skipped with a note.
Jobs select_methods(const Arguments& arguments, const Output& output,
                    const std::function<MethodInfo(const Method&)>& check = describe);

}  // namespace sdckit::cli
