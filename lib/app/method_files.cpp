// What the files of a request say about its methods. Each function adds to `notes` what it assumed.
#include "app/methods.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "app/stored_method.hpp"
#include "io/read/method/interpret.hpp"
#include "io/read/method/method_files.hpp"
#include "sdckit/collocation/catalog.hpp"
#include "sdckit/number/text/expression.hpp"

namespace sdckit::app {
namespace {

void add_notes(Words& notes, const InputFile& file, const Words& more) {
  for (const std::string& note : more) notes.push_back(file.label() + ": " + note);
}

void require_single_size(const std::vector<Method>& methods, const Parameter& file) {
  if (std::ranges::count(methods, methods[0].nodes, &Method::nodes) != length(methods))
    throw InputError(file.key() + " needs a single M");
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
    source->read([&](const Contents& contents) {
      // A pair that sdckit wrote holds both.
      if (!options.explicit_tableau_file && explicit_keys(contents, {"A"}))
        method.explicit_tableau = tableau_in(*source, contents, Part::explicit_if_any);
      method.tableau = tableau_in(*source, contents, Part::implicit);
      if (options.judges_stability && !options.explicit_tableau_file)
        prefer_named_tableau(method, contents);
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
    if (auto stored = read_stored_precond(methods, options, contents)) return std::move(*stored);
    require_single_size(methods, options.precond_file);
    const Method& first = methods[0];
    if (const auto divisors = read_lone_divisors(contents))
      return {.precond = *divisors, .input_digits = first.input_digits};
    const bool has_size = options.nodes || options.node_file;
    PreconditionerFile file = has_size ? read_preconditioner(contents, first.nodes)
                                       : read_for_any_size(contents, methods);
    if (first.custom_nodes.empty() && looks_padded(file.matrices, first)) {
      const std::string readings = fmt::format(
          "pySDC's padded matrix for M = {}, or a matrix for M = {} with a zero first row",
          first.nodes - 1, first.nodes);
      if (!options.nodes) throw InputError("it could be " + readings + "; say which with -M");
      file.notes.push_back("it could be " + readings + "; took the second, as -M says");
    }
    add_notes(notes, *options.precond_file, file.notes);
    return {.precond = {},
            .custom_precond = std::move(file.matrices),
            .input_digits = first.input_digits};
  });
}

void read_explicit_file(std::vector<Method>& methods, const MethodOptions& options, Words& notes) {
  if (!options.explicit_file) return;
  options.explicit_file->read([&](const Contents& contents) {
    if (read_stored_explicit(methods, options, contents)) return;
    require_single_size(methods, options.explicit_file);
    const PreconditionerFile file =
        read_preconditioner(contents, methods[0].nodes, Part::explicit_if_any);
    for (Method& method : methods) method.custom_explicit = file.matrices;
    add_notes(notes, *options.explicit_file, file.notes);
  });
}

}  // namespace sdckit::app
