// The contents of --node-file, --precond-file and --tableau-file. All three take raw bytes, and
// throw InputError with the line and the cause.
#pragma once

#include <optional>

#include "io/read/own/own_files.hpp"
#include "sdckit/collocation/family.hpp"
#include "sdckit/support/words.hpp"

namespace sdckit::detail {

struct NodeFile {
  /// In [0, 1].
  Numbers nodes;
  /// Set when the nodes are irrational expressions for those of a family.
  std::optional<Family> family{};
};

/// The nodes may lie in [0, 1] or in `interval`. If they fit both, the file must say which it
/// means.
NodeFile read_nodes_in(const Contents& contents, const Numbers& interval,
                       std::optional<int> input_digits);
inline NodeFile read_nodes(const Contents& contents) { return read_nodes_in(contents, {}, {}); }

struct PreconditionerFile {
  /// One for each sweep.
  std::vector<NumberMatrix> matrices;
  // The rest is what a file that sdckit did not write says beside them.
  std::vector<NumberMatrix> explicit_matrices{};
  std::optional<NodeFile> nodes{};
  std::optional<NodeType> node_type{};
  std::optional<QuadType> quad_type{};
  std::optional<int> sweeps{};
  std::optional<Update> update{};
  /// Whether it gives M by a setting or by its nodes, and not just by its shape.
  bool states_size = false;
};

/// Which arrays to read in a file that holds both parts of an IMEX method.
enum class Part { implicit, explicit_if_any };

/// For `size` nodes, or for 0 as many as it shows. A row of `size` numbers is a diagonal, unless it
/// starts a lower-triangular matrix. Matrices may have pySDC's leading row and column.
PreconditionerFile read_preconditioner(const Contents& contents, int size,
                                       Part part = Part::implicit);

struct TableauFile {
  ButcherTableau tableau;
  /// Set when a file that sdckit did not write holds a pair.
  std::optional<ButcherTableau> explicit_tableau{};
};

TableauFile read_tableau(const Contents& contents, std::optional<int> input_digits = {},
                         Part part = Part::implicit);

}  // namespace sdckit::detail
