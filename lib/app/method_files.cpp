// What the files of a request say about its methods.
#include "app/methods.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "app/stored_method.hpp"
#include "io/read/method/interpret.hpp"
#include "io/read/method/method_files.hpp"
#include "sdckit/collocation/catalog.hpp"
#include "sdckit/collocation/tableaux/runge_kutta.hpp"
#include "sdckit/number/text/expression.hpp"
#include "sdckit/number/text/printed_digits.hpp"

namespace sdckit::app {
namespace {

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

void set_nodes(Method& method, NodeFile file) {
  method.nodes = length(file.nodes);
  if (file.family) {
    method.node_type = file.family->node_type;
    method.quad_type = file.family->quad_type;
  } else {
    method.custom_nodes = std::move(file.nodes);
  }
}

bool has_nodes(const Method& method, const Numbers& nodes) {
  return are_rounded_from(method.custom_nodes.empty()
                              ? family_nodes({method.node_type, method.quad_type, method.nodes})
                              : evaluate_expressions(method.custom_nodes),
                          nodes);
}

/// Sets what a user's file says beside its matrices. An option that contradicts it is an error.
void adopt_settings(Method& method, const PreconditionerFile& file, const MethodOptions& options) {
  const auto adopt = [&](auto& member, const auto& stated, const Parameter& option) {
    if (stated && option.is_given() && member != *stated)
      throw InputError(option.key() + " contradicts what it says beside its matrices");
    if (stated) member = *stated;
  };
  if ((file.node_type || file.quad_type) && !method.custom_nodes.empty()) {
    const Numbers given = std::exchange(method.custom_nodes, {});
    method.node_type = file.node_type.value_or(method.node_type);
    method.quad_type = file.quad_type.value_or(method.quad_type);
    if (!has_nodes(method, given))
      throw InputError("--node-file contradicts the type of its nodes");
  }
  adopt(method.node_type, file.node_type,
        options.node_file ? options.node_file : static_cast<const Parameter&>(options.node_type));
  adopt(method.quad_type, file.quad_type,
        options.node_file ? options.node_file : static_cast<const Parameter&>(options.quad_type));
  adopt(method.update, file.update, options.update);
  // A later -K replaces the method's.
  if (file.sweeps && options.sweeps && *options.sweeps != std::vector{*file.sweeps})
    throw InputError(fmt::format("it is for K = {}, which -K contradicts", *file.sweeps));
  if (file.sweeps) method.sweeps = *file.sweeps;
  method.nodes = file.matrices[0].rows();
  if (!file.nodes) return;
  const bool is_named = options.node_file || options.node_type || options.quad_type ||
                        file.node_type || file.quad_type;
  if (length(file.nodes->nodes) != method.nodes ||
      (is_named && !has_nodes(method, file.nodes->nodes)))
    throw InputError("its nodes are not those that M, the type of the nodes or --node-file give");
  if (!is_named) set_nodes(method, *file.nodes);
}

}  // namespace

void read_method_files(Method& method, const MethodOptions& options, Words& notes) {
  const auto tableau_in = [&](const InputFile& source, const Contents& contents, Part part) {
    TableauFile file = read_tableau(contents, method.input_digits, part);
    if (has_own_nodes(file.tableau, method.input_digits)) {
      notes.push_back(source.label() +
                      ": c is not the row sum of A, so the order is that for autonomous problems");
    }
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
                         options.interval != nullptr ? options.interval->or_default() : Numbers(),
                         method.input_digits);
  });
  set_nodes(method, std::move(file));
  if (options.nodes && *options.nodes != std::vector{method.nodes})
    throw InputError(fmt::format("-M disagrees with the {} nodes of the node file", method.nodes));
}

Method read_precond_file(std::vector<Method>& methods, const MethodOptions& options) {
  return options.precond_file->read([&](const Contents& contents) -> Method {
    if (auto stored = read_stored_precond(methods, options, contents)) return std::move(*stored);
    require_single_size(methods, options.precond_file);
    const Method& first = methods[0];
    if (const auto divisors = read_lone_divisors(contents))
      return {.precond = *divisors, .input_digits = first.input_digits};
    const bool has_size = options.nodes || options.node_file;
    PreconditionerFile file = read_preconditioner(contents, has_size ? first.nodes : 0);
    for (Method& method : methods) {
      adopt_settings(method, file, options);
      if (!options.has_explicit()) method.custom_explicit = file.explicit_matrices;
    }
    if (!has_size && !file.states_size && looks_padded(file.matrices, first)) {
      throw InputError(
          fmt::format("it could be pySDC's padded matrix for M = {}, or a matrix for M = {} with a "
                      "zero first row; say which with -M",
                      first.nodes - 1, first.nodes));
    }
    return {.precond = {},
            .custom_precond = std::move(file.matrices),
            .input_digits = first.input_digits};
  });
}

void read_explicit_file(std::vector<Method>& methods, const MethodOptions& options) {
  if (!options.explicit_file) return;
  options.explicit_file->read([&](const Contents& contents) {
    if (read_stored_explicit(methods, options, contents)) return;
    require_single_size(methods, options.explicit_file);
    const PreconditionerFile file =
        read_preconditioner(contents, methods[0].nodes, Part::explicit_if_any);
    const auto nodes_of = [](const Method& method) {
      return std::tuple(method.node_type, method.quad_type, method.custom_nodes);
    };
    const auto before = nodes_of(methods[0]);
    for (Method& method : methods) {
      adopt_settings(method, file, options);
      method.custom_explicit = file.matrices;
    }
    if (options.precond_file && before != nodes_of(methods[0]))
      throw InputError("it is for other nodes than --precond-file");
  });
}

}  // namespace sdckit::app
