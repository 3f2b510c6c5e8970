// The batch of methods that the options of a request span.
#pragma once

#include "app/output.hpp"
#include "sdckit/table.hpp"

namespace sdckit::app {

/// Every combination, in the order node type, quadrature type, M, preconditioner, K. Not checked.
/// Adds to `notes` what was assumed about files.
std::vector<Method> combinations(const Request& request, Words& notes);

struct Job {
  Method method;
  MethodInfo info;

  bool is_imex() const { return !info.explicit_precond.empty(); }
};

using Jobs = std::vector<Job>;

std::vector<Method> methods_of(const Jobs& jobs);

/// Prints its method_warning(), if it has one.
void warn_of_method(const Method& method, const Output& output);

/// Fills in the defaults, and throws what the verb cannot take.
using Check = std::function<MethodInfo(const Method&)>;

/// In a batch, a combination that does not exist is skipped with a note.
Jobs existing_methods(std::vector<Method> methods, const Output& output, const Check& check);

/// Notes the options of the request that none of the methods uses.
void note_idle_method_options(const Request& request, const Output& output,
                              const std::vector<Method>& methods);
/// The same for an option that concerns only the solver of MIN-SR-S.
void note_idle_without_min_sr_s(const Parameter& option, const Output& output,
                                const std::vector<Method>& methods);
/// Throws InputError when a --growth is given, but no method is IMEX.
void require_imex_for(const Parameter& growth, bool is_imex);

/// The combinations that exist, with all their notes and warnings.
Jobs select_methods(const Request& request, const Output& output, const Check& check = describe);

}  // namespace sdckit::app
