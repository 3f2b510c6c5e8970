#include "app/idle_options.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "sdckit/method/scheme.hpp"

namespace sdckit::cli {
namespace {

using namespace detail;

bool has_own_numbers(const Method& method) {
  return method.tableau || !method.custom_nodes.empty() || !method.custom_precond.empty() ||
         !method.custom_explicit.empty() ||
         canonical(method.precond).find("diag:") != std::string::npos;
}

bool solves_for_nilpotency(const Method& method) {
  return std::ranges::any_of(Scheme(method).preconditioner().sweeps, [](const Sweep& sweep) {
    return sweep.nilpotent_solution.has_value();
  });
}

}  // namespace

void note_idle(const Arguments& arguments, const Output& output, std::string_view key,
               std::string_view reason) {
  if (arguments.has(key)) output.remark("note", fmt::format("{} has no effect {}", key, reason));
}

void note_idle_method_options(const Arguments& arguments, const Output& output,
                              const std::vector<Method>& methods) {
  if (arguments.has("--input-digits") && std::ranges::none_of(methods, has_own_numbers))
    note_idle(arguments, output, "--input-digits", "without numbers of your own");
  for (const char* key : {"--warm-start", "--solver"}) {
    if (arguments.has(key) && std::ranges::none_of(methods, solves_for_nilpotency))
      note_idle(arguments, output, key, "without min-sr-s");
  }
}

}  // namespace sdckit::cli
