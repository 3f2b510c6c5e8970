#include "app/stored_method.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/read/method/method_files.hpp"
#include "sdckit/collocation/catalog.hpp"
#include "sdckit/method/scheme.hpp"
#include "sdckit/number/decider.hpp"
#include "sdckit/number/text/expression.hpp"
#include "sdckit/number/text/printed_digits.hpp"
#include "sdckit/order.hpp"

namespace sdckit::app {
namespace {

using StoredSweeps = std::vector<NumberMatrix>;

[[noreturn]] void contradict(std::string_view option, const std::string& fact) {
  throw InputError(fmt::format("it is for {}, which {} contradicts", fact, option));
}

/// Whether a user's nodes are those of the file, up to the rounding of either.
bool are_same_nodes(const Numbers& given, const OwnMethod& own) {
  if (length(given) != own.info.nodes) return false;
  if (own.info.node_type == custom_name && length(own.nodes) != own.info.nodes) return true;
  const bool is_family = own.info.node_type != custom_name;
  const Reals stated = is_family
                           ? family_nodes({parse_node_type(own.info.node_type),
                                           parse_quad_type(own.info.quad_type), own.info.nodes})
                           : evaluate_expressions(own.nodes);
  const PrintedDigits given_digits = printed_digits(given, std::nullopt);
  const PrintedDigits own_digits = printed_digits(own.nodes, std::nullopt);
  for (int m = 0; m < length(given); ++m) {
    const Rational allowed = given_digits.radius_of(given[m]) +
                             (is_family ? Rational() : own_digits.radius_of(own.nodes[m])) +
                             Rational::power(10, -6);
    if ((abs(evaluate_expression(given[m].text()) - stated[m]) - allowed).sign() == 1) return false;
  }
  return true;
}

void adopt_nodes(Method& method, const OwnMethod& own, const MethodOptions& options) {
  const MethodInfo& info = own.info;
  const std::string nodes =
      fmt::format("{} {} nodes with M = {}", info.node_type, info.quad_type, info.nodes);
  if (options.nodes && method.nodes != info.nodes) contradict("-M", nodes);
  if (!method.custom_nodes.empty()) {
    if (!are_same_nodes(method.custom_nodes, own)) contradict("--node-file", nodes);
    return;
  }
  // A node file of irrational nodes has set the family.
  const bool has_family = options.node_file.has_value();
  if ((has_family || options.node_type) && name(method.node_type) != info.node_type)
    contradict(has_family ? "--node-file" : "--node-type", nodes);
  if ((has_family || options.quad_type) && name(method.quad_type) != info.quad_type)
    contradict(has_family ? "--node-file" : "--quad-type", nodes);
  method.nodes = info.nodes;
  if (info.node_type != custom_name) {
    method.node_type = parse_node_type(info.node_type);
    method.quad_type = parse_quad_type(info.quad_type);
  } else if (length(own.nodes) == info.nodes) {
    method.custom_nodes = own.nodes;
  } else {
    throw InputError("it is for your own nodes, and does not hold them; give --node-file too");
  }
}

void append_entries(Numbers& entries, const NumberMatrix& matrix) {
  for (int i = 0; i < matrix.rows(); ++i)
    std::ranges::copy(matrix.row(i), std::back_inserter(entries));
}

/// Enough to compare the numbers with the values that they were printed from.
int resolving_digits(const Numbers& numbers) {
  constexpr int guard_digits = 40;
  int longest = 0;
  for (const Number& number : numbers) longest = std::max(longest, length(number.text()));
  return std::min(longest + guard_digits, limits::digits);
}

/// The sweeps of one part of a table, with those past its K where it has them.
StoredSweeps stored_sweeps(const Contents& contents, int size, Part part) {
  StoredSweeps sweeps = read_preconditioner(contents, size, part).matrices;
  const char* later = part == Part::implicit ? "QDelta_later" : "QDelta_explicit_later";
  if (auto rows = own_rows(contents, later)) {
    std::ranges::move(read_preconditioner(KeyedRows{{"QDelta", std::move(*rows)}}, size).matrices,
                      std::back_inserter(sweeps));
  }
  return sweeps;
}

/// The preconditioner of this name on the method's nodes. `nullopt` for a user's matrices.
std::optional<Scheme> scheme_named(const std::string& name, const Method& method) {
  if (name.empty() || name == custom_name) return std::nullopt;
  try {
    return Scheme({.nodes = method.nodes,
                   .node_type = method.node_type,
                   .quad_type = method.quad_type,
                   .precond = name,
                   .custom_nodes = method.custom_nodes});
  } catch (const InputError&) {
    return std::nullopt;  // A user who changes the numbers may change the name too.
  }
}

bool are_sweeps_of(const Scheme& named, const StoredSweeps& sweeps, const OwnMethod& own) {
  Numbers printed;
  for (const NumberMatrix& matrix : sweeps) append_entries(printed, matrix);
  const PrecisionScope precision(starting_bits(NumberFormat::decimal(resolving_digits(printed))));
  Reals exact;
  try {
    for (int k = 1; k <= length(sweeps); ++k)
      std::ranges::copy(named.sweep(k).q_delta().entries(), std::back_inserter(exact));
  } catch (const SolverError&) {
    return false;
  }
  return are_rounded_from(exact, printed, own.nodes);
}

/// The part of the file that holds explicit sweeps: its only one, unless it is an IMEX table.
Part part_for_explicit(const Contents& contents) {
  return own_rows(contents, "QDelta_explicit") ? Part::explicit_if_any : Part::implicit;
}

/// A name is exact, also for the sweeps that the file does not hold.
void adopt_explicit_sweeps(Method& method, const OwnMethod& own, const Contents& contents,
                           Part part) {
  StoredSweeps sweeps = stored_sweeps(contents, method.nodes, part);
  const std::string& name = part == Part::implicit ? own.info.precond : own.info.explicit_precond;
  const std::optional<Scheme> named = scheme_named(name, method);
  if (named && are_sweeps_of(*named, sweeps, own)) {
    method.explicit_precond = name;
  } else {
    method.custom_explicit = std::move(sweeps);
  }
}

void adopt_explicit_part(Method& method, const OwnMethod& own, const Contents& contents) {
  if (const Part part = part_for_explicit(contents); part != Part::implicit)
    return adopt_explicit_sweeps(method, own, contents, part);
  if (own.info.explicit_precond == custom_name) {
    throw InputError(
        "it is for your own explicit matrices, and does not hold them; give --explicit-file too");
  }
  method.explicit_precond = own.info.explicit_precond;
}

void adopt_start(Method& method, const OwnMethod& own, const MethodOptions& options) {
  if (own.info.start != InitialGuess::zero) return;
  if (options.start && *options.start != InitialGuess::zero)
    contradict("--start", "a start from zero");
  method.start = InitialGuess::zero;
}

void adopt_step(Method& method, const OwnMethod& own, const MethodOptions& options) {
  const MethodInfo& info = own.info;
  for (const int sweeps : options.sweeps.or_default()) {
    if (own.is_design && sweeps != info.sweeps)
      contradict("-K", fmt::format("K = {} sweeps of {}", info.sweeps, quote(info.precond)));
  }
  if (own.states_sweeps) method.sweeps = info.sweeps;
  if (!own.has_update) return;
  if (own.is_design && method.update.value_or(info.update) != info.update)
    contradict("--update", "the update " + name(info.update));
  method.update = method.update.value_or(info.update);
}

/// For a sequence that goes on changing after the sweeps that the file holds. To repeat the last of
/// those would run another method.
void require_no_sweep_after(int held, const OwnMethod& own, const MethodOptions& options) {
  const std::string fact = fmt::format("K = {} sweeps of {}", held, quote(own.info.precond));
  for (const int sweeps : options.sweeps.or_default()) {
    if (sweeps > held) contradict("-K", fact);
  }
  if (options.sweeps_to_tolerance) {
    throw InputError(fmt::format(
        "its digits give only {}, and sweeps to a tolerance need the later ones; give -p {}", fact,
        own.info.precond));
  }
}

}  // namespace

std::optional<Method> read_stored_precond(std::vector<Method>& methods,
                                          const MethodOptions& options, const Contents& contents) {
  const std::optional<OwnMethod> own = read_own_method(contents);
  if (!own) return std::nullopt;
  for (Method& method : methods) {
    adopt_nodes(method, *own, options);
    adopt_start(method, *own, options);
    if (!own->is_for_any_sweeps) adopt_step(method, *own, options);
    if (!options.has_explicit()) adopt_explicit_part(method, *own, contents);
  }
  const Method& first = methods[0];
  const std::optional<int> digits = first.input_digits;
  // The decimals of a design define it, and were never rounded.
  if (own->is_design) {
    return Method{.precond = own->info.precond,
                  .input_digits = first.custom_nodes.empty() ? digits.value_or(0) : digits};
  }
  StoredSweeps sweeps = stored_sweeps(contents, first.nodes, Part::implicit);
  const std::optional<Scheme> named = scheme_named(own->info.precond, first);
  // One sweep of a sequence is a K that was asked for, and not the default of a constant one.
  if (sweeps.size() > 1 || (named && !named->repeats(2))) {
    for (Method& method : methods) method.sweeps = own->info.sweeps;
  }
  if (named && !digits && are_sweeps_of(*named, sweeps, *own))
    return Method{.precond = own->info.precond};
  if (named && !named->repeats(length(sweeps) + 1))
    require_no_sweep_after(length(sweeps), *own, options);
  return Method{.precond = {}, .custom_precond = std::move(sweeps), .input_digits = digits};
}

bool read_stored_explicit(std::vector<Method>& methods, const MethodOptions& options,
                          const Contents& contents) {
  const std::optional<OwnMethod> own = read_own_method(contents);
  if (!own) return false;
  for (Method& method : methods) {
    adopt_nodes(method, *own, options);
    adopt_explicit_sweeps(method, *own, contents, part_for_explicit(contents));
  }
  return true;
}

void prefer_named_tableau(Method& method, const Contents& contents) {
  const std::optional<Method> named = read_tableau_source(contents);
  if (!named || method.input_digits) return;
  const auto entries_of = [](const std::vector<std::optional<ButcherTableau>>& parts) {
    Numbers entries;
    for (const std::optional<ButcherTableau>& part : parts) {
      if (!part) continue;
      append_entries(entries, part->A);
      std::ranges::copy(part->b, std::back_inserter(entries));
    }
    return entries;
  };
  const Numbers printed = entries_of({method.tableau, method.explicit_tableau});
  const NumberFormat format = NumberFormat::decimal(resolving_digits(printed));
  try {
    const TableauReport exact = butcher_tableau(*named, format);
    const PrecisionScope precision(starting_bits(format));
    if (are_rounded_from(evaluate_expressions(entries_of({exact.tableau, exact.explicit_tableau})),
                         printed))
      method = *named;
  } catch (const Error&) {
    return;  // The name is no method, so the digits stand for themselves.
  }
}

}  // namespace sdckit::app
