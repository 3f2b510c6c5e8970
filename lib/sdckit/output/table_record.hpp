// A coefficient table as it is written out.
#pragma once

#include <optional>

#include "sdckit/output/record.hpp"
#include "sdckit/table.hpp"

namespace sdckit::detail {

/// `padded` gives each matrix a leading row and column, for the start of the step, as pySDC does.
enum class Layout { plain, padded };

struct TableEntry {
  CoefficientTable table;
  /// The explicit preconditioner of an IMEX pair, on the same nodes.
  std::optional<CoefficientTable> explicit_table;
  Solver solver = Solver::proved;

  /// The weaker of the two tables'.
  Evidence evidence() const;
};

bool has_diagonal_sweeps(const CoefficientTable& table);

/// The matrix in `layout`. The new row is zero, and the new column holds `first_column`, or zeros.
NumberMatrix laid_out(const NumberMatrix& matrix, Layout layout, const Numbers& first_column = {});

struct SweepMatrices {
  Matrices q_delta;
  Matrices s_delta;
};

/// With `dtau_in_column`, padding puts dtau into the first column, where pySDC keeps it for the
/// explicit preconditioner.
SweepMatrices laid_out_sweeps(const CoefficientTable& table, Layout layout, bool dtau_in_column);

Record table_record(const TableEntry& entry, Layout layout);

}  // namespace sdckit::detail
