// The contents of --node-file, --precond-file and --tableau-file. All three take raw bytes, and
// throw InputError with the line and the cause.
#pragma once

#include <optional>

#include "io/read/own/own_files.hpp"
#include "sdckit/collocation/family.hpp"
#include "sdckit/support/words.hpp"

namespace sdckit::detail {

// `notes` say what was assumed or ignored.

struct NodeFile {
  Numbers nodes;
  /// Set when the nodes are irrational expressions for those of a family.
  std::optional<Family> family{};
  Words notes{};
};

/// Nodes that lie outside [0, 1], but within `interval`, are mapped from that.
NodeFile read_nodes_in(const Contents& contents, const Numbers& interval);
inline NodeFile read_nodes(const Contents& contents) { return read_nodes_in(contents, {}); }

struct PreconditionerFile {
  /// One for each sweep.
  std::vector<NumberMatrix> matrices;
  Words notes{};
};

/// Which keys to read in a file of sdckit's that holds both parts of an IMEX method.
enum class Part { implicit, explicit_if_any };

/// For `size` nodes, or for 0 as many as its shape shows. A row of `size` numbers is a diagonal,
/// unless it starts a lower-triangular matrix. Matrices may have pySDC's leading row and column.
PreconditionerFile read_preconditioner(const Contents& contents, int size,
                                       Part part = Part::implicit);

struct TableauFile {
  ButcherTableau tableau;
  Words notes{};
  /// Set when a file that sdckit did not write holds a pair.
  std::optional<ButcherTableau> explicit_tableau{};
};

TableauFile read_tableau(const Contents& contents, std::optional<int> input_digits = {},
                         Part part = Part::implicit);

}  // namespace sdckit::detail
