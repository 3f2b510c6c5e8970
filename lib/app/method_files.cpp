// What the files of a request say about its methods. Each function adds to `notes` what it assumed.
#include "app/methods.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/read/method/interpret.hpp"
#include "io/read/method/method_files.hpp"
#include "sdckit/collocation/catalog.hpp"
#include "sdckit/number/parse.hpp"
#include "sdckit/number/text/expression.hpp"

namespace sdckit::app {
namespace {

void add_notes(Words& notes, const InputFile& file, const Words& more) {
  for (const std::string& note : more) notes.push_back(file.label() + ": " + note);
}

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
void adopt_explicit_part(Method& method, const OwnMethod& own, const Contents& contents) {
  const std::string& name = own.info.explicit_precond;
  if (name != custom_name) method.explicit_precond = name;
  if (!explicit_keys(contents, {"QDelta"})) {
    if (name != custom_name) return;
    throw InputError(
        "it is for your own explicit matrices, and does not hold them; give --explicit-file too");
  }
  auto matrices = read_preconditioner(contents, method.nodes, Part::explicit_if_any).matrices;
  if (!method.explicit_precond.empty() && are_named_matrices(matrices, method)) return;
  method.explicit_precond.clear();
  method.custom_explicit = std::move(matrices);
}

/// Whether the preconditioner goes on changing after the sweeps that the file holds.
bool has_later_sweeps(Method method, const OwnMethod& own) {
  if (own.info.precond == custom_name || own.info.precond.empty()) return false;
  method.precond = own.info.precond;
  return !Scheme(method).repeats(own.info.sweeps + 1);
}

void adopt_sweeps(Method& method, const OwnMethod& own, const MethodOptions& options) {
  const MethodInfo& info = own.info;
  if (own.is_design && !options.has_explicit() && info.explicit_precond != custom_name)
    method.explicit_precond = info.explicit_precond;
  if (own.is_for_any_sweeps) return;
  const bool is_cut = !own.is_design && has_later_sweeps(method, own);
  for (const int sweeps : options.sweeps.or_default()) {
    if (own.is_design ? sweeps != info.sweeps : is_cut && sweeps > info.sweeps)
      contradict("-K", fmt::format("K = {} sweeps of {}", info.sweeps, quote(info.precond)));
  }
  if (own.states_sweeps || is_cut) method.sweeps = info.sweeps;
  if (!own.has_update) return;
  if (own.is_design && method.update.value_or(info.update) != info.update)
    contradict("--update", "the update " + name(info.update));
  method.update = method.update.value_or(info.update);
}

/// Short decimals define a tuned sequence, so a file that holds them whole is exact.
bool holds_tuned_exactly(const std::vector<NumberMatrix>& matrices, Method method,
                         const OwnMethod& own) {
  const std::optional<PrecondTerm> term = leading_term(own.info.precond);
  if (!term || term->takes != PrecondArgument::sweeps || !method.custom_nodes.empty()) return false;
  method.precond = own.info.precond;
  const Scheme scheme(method);
  int k = 0;
  return std::ranges::all_of(matrices, [&](const NumberMatrix& matrix) {
    return (evaluate_expressions(matrix) - scheme.sweep(++k).q_delta()).is_zero();
  });
}

/// The matrices no longer show which K they are made for.
void note_lost_stability(const std::vector<Method>& methods, const OwnMethod& own,
                         const MethodOptions& options, Words& notes) {
  std::vector<int> counts = options.sweeps.or_default();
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

/// Without -M, a file that does not fit the default has the M of its shape.
PreconditionerFile read_for_any_size(const Contents& contents, std::vector<Method>& methods) {
  try {
    return read_preconditioner(contents, methods[0].nodes);
  } catch (const InputError&) {
    PreconditionerFile file = read_preconditioner(contents, 0);
    for (Method& method : methods) method.nodes = file.matrices[0].rows();
    file.notes.push_back(fmt::format("took M = {} from its shape", methods[0].nodes));
    return file;
  }
}

void note_last_node(const Method& method, Words& notes) {
  if (!misses_one_by_rounding(method.custom_nodes, method.input_digits)) return;
  notes.push_back(
      fmt::format("the last node {} misses 1 by rounding, which changes the update from last-node "
                  "to quadrature; write 1 if you mean it",
                  quote(method.custom_nodes.back().text())));
}

}  // namespace

void read_method_files(Method& method, const MethodOptions& options, Words& notes) {
  const auto tableau_in = [&](const InputFile& source, const Contents& contents, Part part) {
    TableauFile file = read_tableau(contents, method.input_digits, part);
    add_notes(notes, source, file.notes);
    if (file.explicit_tableau && !options.explicit_tableau_file)
      method.explicit_tableau = std::move(file.explicit_tableau);
    return std::move(file.tableau);
  };
  if (const auto& source = options.tableau_file) {
    method.tableau = source->read([&](const Contents& contents) {
      // A pair that sdckit wrote holds both.
      if (!options.explicit_tableau_file && explicit_keys(contents, {"A"}))
        method.explicit_tableau = tableau_in(*source, contents, Part::explicit_if_any);
      return tableau_in(*source, contents, Part::implicit);
    });
  }
  if (const auto& source = options.explicit_tableau_file) {
    method.explicit_tableau = source->read([&](const Contents& contents) {
      return tableau_in(*source, contents, Part::explicit_if_any);
    });
  }
  if (!options.node_file) return;
  NodeFile file = options.node_file->read([&](const Contents& contents) {
    return read_nodes_in(contents,
                         options.interval != nullptr ? options.interval->or_default() : Numbers());
  });
  method.nodes = length(file.nodes);
  if (options.nodes && *options.nodes != std::vector{method.nodes})
    throw InputError(fmt::format("-M disagrees with the {} nodes of the node file", method.nodes));
  if (file.family) {
    method.node_type = file.family->node_type;
    method.quad_type = file.family->quad_type;
  } else {
    method.custom_nodes = std::move(file.nodes);
    note_last_node(method, file.notes);
  }
  add_notes(notes, *options.node_file, file.notes);
}

Method read_precond_file(std::vector<Method>& methods, const MethodOptions& options, Words& notes) {
  return options.precond_file->read([&](const Contents& contents) -> Method {
    const std::optional<OwnMethod> own = read_own_method(contents);
    for (Method& method : methods) {
      if (own) adopt_nodes(method, *own, options);
      if (own) adopt_sweeps(method, *own, options);
      if (own && !own->is_design && !options.has_explicit())
        adopt_explicit_part(method, *own, contents);
      if (method.nodes != methods[0].nodes) throw InputError("--precond-file needs a single M");
    }
    const Method& first = methods[0];
    const auto exact = own && own->is_design ? own->info.precond : read_lone_divisors(contents);
    if (exact)
      return {.precond = *exact,
              .input_digits =
                  first.custom_nodes.empty() ? first.input_digits.value_or(0) : first.input_digits};
    const bool has_size = own || options.nodes || options.node_file;
    PreconditionerFile file = has_size ? read_preconditioner(contents, first.nodes)
                                       : read_for_any_size(contents, methods);
    if (!own && first.custom_nodes.empty() && looks_padded(file.matrices, first)) {
      const std::string readings = fmt::format(
          "pySDC's padded matrix for M = {}, or a matrix for M = {} with a zero first row",
          first.nodes - 1, first.nodes);
      if (!options.nodes) throw InputError("it could be " + readings + "; say which with -M");
      file.notes.push_back("it could be " + readings + "; took the second, as -M says");
    }
    add_notes(notes, *options.precond_file, file.notes);
    const bool is_exact = own && holds_tuned_exactly(file.matrices, first, *own);
    if (is_exact) note_lost_stability(methods, *own, options, notes);
    return {.precond = {},
            .custom_precond = std::move(file.matrices),
            .input_digits = is_exact ? first.input_digits.value_or(0) : first.input_digits};
  });
}

void read_explicit_file(std::vector<Method>& methods, const MethodOptions& options, Words& notes) {
  if (!options.explicit_file) return;
  options.explicit_file->read([&](const Contents& contents) {
    const std::optional<OwnMethod> own = read_own_method(contents);
    for (Method& method : methods) {
      if (own) adopt_nodes(method, *own, options);
      if (method.nodes != methods[0].nodes) throw InputError("--explicit-file needs a single M");
    }
    const PreconditionerFile file =
        read_preconditioner(contents, methods[0].nodes, Part::explicit_if_any);
    for (Method& method : methods) method.custom_explicit = file.matrices;
    add_notes(notes, *options.explicit_file, file.notes);
  });
}

}  // namespace sdckit::app
