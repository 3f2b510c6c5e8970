#include "app/method_files.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/read/method/interpret.hpp"
#include "io/read/method/method_files.hpp"
#include "io/read/own/own_method.hpp"
#include "sdckit/analysis/rounded/rounded_input.hpp"
#include "sdckit/limits.hpp"
#include "sdckit/method/method_warning.hpp"
#include "sdckit/number/parse.hpp"
#include "sdckit/number/text/expression.hpp"
#include "sdckit/number/text/printed_digits.hpp"

namespace sdckit::cli {
namespace {

using namespace detail;

void add_notes(Words& notes, const std::string& path, const Words& more) {
  for (const std::string& note : more) notes.push_back(file_label(path) + ": " + note);
}

[[noreturn]] void contradict(std::string_view option, const std::string& fact) {
  throw InputError(fmt::format("it is for {}, which {} contradicts", fact, option));
}

/// Whether a user's nodes are those of the file, up to the rounding of either.
bool are_same_nodes(const Numbers& given, const OwnMethod& own) {
  if (length(given) != own.info.nodes) return false;
  if (own.info.node_type == "custom" && length(own.nodes) != own.info.nodes) return true;
  const bool is_family = own.info.node_type != "custom";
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

void adopt_nodes(Method& method, const OwnMethod& own, const Arguments& arguments) {
  const MethodInfo& info = own.info;
  const std::string nodes =
      fmt::format("{} {} nodes with M = {}", info.node_type, info.quad_type, info.nodes);
  if (arguments.has("--nodes") && method.nodes != info.nodes) contradict("-M", nodes);
  if (!method.custom_nodes.empty()) {
    if (!are_same_nodes(method.custom_nodes, own)) contradict("--node-file", nodes);
    return;
  }
  // A node file of irrational nodes has set the family.
  const bool has_family = arguments.has("--node-file");
  if ((has_family || arguments.has("--node-type")) && name(method.node_type) != info.node_type)
    contradict(has_family ? "--node-file" : "--node-type", nodes);
  if ((has_family || arguments.has("--quad-type")) && name(method.quad_type) != info.quad_type)
    contradict(has_family ? "--node-file" : "--quad-type", nodes);
  method.nodes = info.nodes;
  if (info.node_type != "custom") {
    method.node_type = parse_node_type(info.node_type);
    method.quad_type = parse_quad_type(info.quad_type);
  } else if (length(own.nodes) == info.nodes) {
    method.custom_nodes = own.nodes;
  } else {
    throw InputError("it is for your own nodes, and does not hold them; give --node-file too");
  }
}

/// Whether the matrices are those of the named explicit preconditioner, up to their last digits.
bool are_named_matrices(const std::vector<NumberMatrix>& matrices, const Method& named) {
  const Scheme scheme({.nodes = named.nodes,
                       .node_type = named.node_type,
                       .quad_type = named.quad_type,
                       .precond = "iepar",
                       .custom_nodes = named.custom_nodes,
                       .explicit_precond = named.explicit_precond});
  for (int k = 0; k < length(matrices); ++k) {
    const RealMatrix gaps =
        scheme.explicit_part()->sweep(k + 1).q_delta() - evaluate_expressions(matrices[k]);
    for (int i = 0; i < gaps.rows(); ++i) {
      for (int j = 0; j < gaps.cols(); ++j) {
        const Rational unit = last_digit_unit(matrices[k](i, j).text());
        const Rational allowed = std::clamp(unit, Rational::power(10, -6), Rational(1, 100));
        if ((abs(gaps(i, j)) - allowed).sign() == 1) return false;
      }
    }
  }
  return true;
}

/// The explicit half of an IMEX table. Its name is preferred, since that is exact for every sweep.
void adopt_explicit_part(Method& method, const OwnMethod& own, std::string_view bytes) {
  const std::string& name = own.info.explicit_precond;
  if (name != "custom") method.explicit_precond = name;
  if (!explicit_keys(bytes, {"QDelta"})) {
    if (name != "custom") return;
    throw InputError(
        "it is for your own explicit matrices, and does not hold them; give --explicit-file too");
  }
  auto matrices = read_preconditioner(bytes, method.nodes, Part::explicit_if_any).matrices;
  if (!method.explicit_precond.empty() && are_named_matrices(matrices, method)) return;
  method.explicit_precond.clear();
  method.custom_explicit = std::move(matrices);
}

/// Whether the preconditioner goes on changing after the sweeps that the file holds.
bool has_later_sweeps(Method method, const OwnMethod& own) {
  if (own.info.precond == "custom" || own.info.precond.empty()) return false;
  method.precond = own.info.precond;
  return !Scheme(method).repeats(own.info.sweeps + 1);
}

void adopt_sweeps(Method& method, const OwnMethod& own, const Arguments& arguments) {
  const MethodInfo& info = own.info;
  const bool is_cut = !own.is_design && has_later_sweeps(method, own);
  for (const int sweeps : arguments.integers("--sweeps", "K", 1, limits::sweeps)) {
    if (own.is_design ? sweeps != info.sweeps : is_cut && sweeps > info.sweeps)
      contradict("-K", fmt::format("K = {} sweeps of {}", info.sweeps, quote(info.precond)));
  }
  if (own.states_sweeps || is_cut) method.sweeps = info.sweeps;
  if (own.is_design && !has_explicit_option(arguments) && info.explicit_precond != "custom")
    method.explicit_precond = info.explicit_precond;
  if (!own.has_update) return;
  if (own.is_design && method.update.value_or(info.update) != info.update)
    contradict("--update", "the update " + name(info.update));
  method.update = method.update.value_or(info.update);
}

/// The short decimals of tuned are its definition, so a file that holds them whole is not rounded.
bool holds_tuned_exactly(const std::vector<NumberMatrix>& matrices, Method method,
                         const OwnMethod& own) {
  if (!own.info.precond.starts_with("tuned") || !method.custom_nodes.empty()) return false;
  method.precond = own.info.precond;
  const Scheme scheme(method);
  int k = 0;
  return std::ranges::all_of(matrices, [&](const NumberMatrix& matrix) {
    return (evaluate_expressions(matrix) - scheme.sweep(++k).q_delta()).is_zero();
  });
}

/// The matrices no longer show which K they are made for.
void note_lost_stability(const std::vector<Method>& methods, const OwnMethod& own,
                         const Arguments& arguments, Words& notes) {
  std::vector<int> counts = arguments.integers("--sweeps", "K", 1, limits::sweeps);
  if (counts.empty()) counts = {own.info.sweeps};
  Method named = methods[0];
  named.precond = own.info.precond;
  for (const int sweeps : counts) {
    named.sweeps = sweeps;
    if (const auto warning = method_warning(Scheme(named))) notes.push_back(*warning);
  }
}

/// A zero first row and column make sense for no nodes but those that start at 0.
bool looks_padded(const std::vector<NumberMatrix>& matrices, const Method& method) {
  const bool starts_at_zero =
      Family{method.node_type, method.quad_type, method.nodes}.starts_at_zero();
  return std::ranges::all_of(matrices, [&](const NumberMatrix& matrix) {
    const RealMatrix values = evaluate_expressions(matrix);
    const int skip = starts_at_zero ? 1 : 0;
    return values.rows() > skip + 1 && std::ranges::all_of(values.column(0), &Real::is_zero) &&
           values(skip, skip).is_zero() && !values(skip + 1, skip + 1).is_zero();
  });
}

void note_last_node(const Method& method, Words& notes) {
  if (!misses_one_by_rounding(method.custom_nodes, method.input_digits)) return;
  notes.push_back(
      fmt::format("the last node {} misses 1 by rounding, which changes the update from last-node "
                  "to quadrature; write 1 if you mean it",
                  quote(method.custom_nodes.back().text())));
}

}  // namespace

std::string file_label(const std::string& path) {
  return path == "-" ? "standard input" : quote(path);
}

bool has_explicit_option(const Arguments& arguments) {
  return arguments.has("--explicit") || arguments.has("--explicit-file");
}

void read_method_files(Method& method, const Arguments& arguments, Words& notes) {
  const auto explicit_path = arguments.text("--explicit-tableau-file");
  const auto tableau_in = [&](const std::string& path, std::string_view bytes, Part part) {
    TableauFile file = read_tableau(bytes, method.input_digits, part);
    add_notes(notes, path, file.notes);
    return std::move(file.tableau);
  };
  if (const auto path = arguments.text("--tableau-file")) {
    method.tableau = parse_file(arguments, *path, [&](std::string_view bytes) {
      // A pair that sdckit wrote holds both.
      if (!explicit_path && explicit_keys(bytes, {"A"}))
        method.explicit_tableau = tableau_in(*path, bytes, Part::explicit_if_any);
      return tableau_in(*path, bytes, Part::implicit);
    });
  }
  if (explicit_path) {
    method.explicit_tableau = parse_file(arguments, *explicit_path, [&](std::string_view bytes) {
      return tableau_in(*explicit_path, bytes, Part::explicit_if_any);
    });
  }
  const auto path = arguments.text("--node-file");
  if (!path) return;
  NodeFile file = parse_file(arguments, *path, read_nodes);
  method.nodes = length(file.nodes);
  if (arguments.integer("--nodes", 1, limits::nodes).value_or(method.nodes) != method.nodes)
    throw InputError(fmt::format("-M disagrees with the {} nodes of the node file", method.nodes));
  if (file.family) {
    method.node_type = file.family->node_type;
    method.quad_type = file.family->quad_type;
  } else {
    method.custom_nodes = std::move(file.nodes);
    note_last_node(method, file.notes);
  }
  add_notes(notes, *path, file.notes);
}

Method read_precond_file(std::vector<Method>& methods, const Arguments& arguments, Words& notes) {
  const std::string path = arguments.text("--precond-file").value();
  return parse_file(arguments, path, [&](std::string_view bytes) -> Method {
    const std::optional<OwnMethod> own = read_own_method(bytes);
    for (Method& method : methods) {
      if (own) adopt_nodes(method, *own, arguments);
      if (own) adopt_sweeps(method, *own, arguments);
      if (own && !own->is_design && !has_explicit_option(arguments))
        adopt_explicit_part(method, *own, bytes);
      if (method.nodes != methods[0].nodes) throw InputError("--precond-file needs a single M");
    }
    const Method& first = methods[0];
    const auto exact = own && own->is_design ? own->info.precond : read_lone_divisors(bytes);
    if (exact)
      return {.precond = *exact,
              .input_digits =
                  first.custom_nodes.empty() ? first.input_digits.value_or(0) : first.input_digits};
    PreconditionerFile file = read_preconditioner(bytes, first.nodes);
    if (!own && first.custom_nodes.empty() && looks_padded(file.matrices, first)) {
      const std::string readings = fmt::format(
          "pySDC's padded matrix for M = {}, or a matrix for M = {} with a zero first row",
          first.nodes - 1, first.nodes);
      if (!arguments.has("--nodes"))
        throw InputError("it could be " + readings + "; say which with -M");
      file.notes.push_back("it could be " + readings + "; took the second, as -M says");
    }
    add_notes(notes, path, file.notes);
    const bool is_exact = own && holds_tuned_exactly(file.matrices, first, *own);
    if (is_exact) note_lost_stability(methods, *own, arguments, notes);
    return {.precond = {},
            .custom_precond = std::move(file.matrices),
            .input_digits = is_exact ? first.input_digits.value_or(0) : first.input_digits};
  });
}

void read_explicit_file(std::vector<Method>& methods, const Arguments& arguments, Words& notes) {
  const auto path = arguments.text("--explicit-file");
  if (!path) return;
  parse_file(arguments, *path, [&](std::string_view bytes) {
    const std::optional<OwnMethod> own = read_own_method(bytes);
    for (Method& method : methods) {
      if (own) adopt_nodes(method, *own, arguments);
      if (method.nodes != methods[0].nodes) throw InputError("--explicit-file needs a single M");
    }
    const PreconditionerFile file =
        read_preconditioner(bytes, methods[0].nodes, Part::explicit_if_any);
    for (Method& method : methods) method.custom_explicit = file.matrices;
    add_notes(notes, *path, file.notes);
  });
}

}  // namespace sdckit::cli
