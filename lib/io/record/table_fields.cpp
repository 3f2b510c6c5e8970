#include "io/record/table_fields.hpp"

#include <algorithm>

namespace sdckit::detail {

bool has_diagonal_sweeps(const CoefficientTable& table) {
  return std::ranges::all_of(table.QDelta, &NumberMatrix::is_diagonal);
}

NumberMatrix laid_out(const NumberMatrix& matrix, Layout layout, const Numbers& first_column) {
  if (layout == Layout::plain) return matrix;
  std::vector<Numbers> rows{Numbers(matrix.cols() + 1)};
  for (int i = 0; i < matrix.rows(); ++i) {
    Numbers& row = rows.emplace_back(matrix.row(i));
    row.insert(row.begin(), i < std::ssize(first_column) ? first_column[i] : Number());
  }
  return NumberMatrix(std::move(rows));
}

SweepMatrices laid_out_sweeps(const TablePart& table, Layout layout, bool dtau_in_column) {
  // An explicit preconditioner's dtau is constant, so its differences vanish after the first.
  const Numbers column = dtau_in_column ? table.dtau : Numbers();
  const Numbers differences = dtau_in_column ? Numbers{table.dtau[0]} : Numbers();
  SweepMatrices matrices;
  for (std::size_t k = 0; k < table.QDelta.size(); ++k) {
    matrices.q_delta.push_back(laid_out(table.QDelta[k], layout, column));
    matrices.s_delta.push_back(laid_out(table.SDelta[k], layout, differences));
  }
  return matrices;
}

static Record later_fields(const CoefficientTable& table, Layout layout) {
  const auto past_K = [&](const TablePart& part, bool is_explicit) {
    Matrices matrices = laid_out_sweeps(part, layout, is_explicit).q_delta;
    matrices.erase(matrices.begin(), matrices.begin() + table.method.sweeps);
    return matrices;
  };
  const auto& formula = table.later_sweeps;
  Record record{{"QDelta_later", past_K(table, false)},
                {"later_numerators", formula ? formula->numerators : Value()},
                {"later_divisor_step", formula ? formula->divisor_step : 0},
                {"later_divisor_offset", formula ? formula->divisor_offset : 0}};
  if (table.explicit_part)
    record.push_back({"QDelta_explicit_later", past_K(*table.explicit_part, true)});
  return record;
}

Record table_record(const TableEntry& entry, Layout layout) {
  CoefficientTable table = entry.table;
  const auto cut = [sweeps = entry.table.method.sweeps](TablePart& part) {
    part.QDelta.resize(std::min(length(part.QDelta), sweeps));
  };
  cut(table);
  if (table.explicit_part) {
    TablePart partner = *table.explicit_part;
    cut(partner);
    table.explicit_part = std::make_shared<const TablePart>(std::move(partner));
  }
  Value diagonals;
  if (has_diagonal_sweeps(table) && !table.QDelta.empty()) {
    std::vector<NumberArray> rows;
    for (const NumberMatrix& q_delta : table.QDelta) rows.push_back(array_of(q_delta.diagonal()));
    diagonals = stacked(rows);
  }
  const SweepMatrices sweeps = laid_out_sweeps(table, layout, false);
  Record record = method_record(
      table.method,
      {{"nodes", table.nodes},
       {"weights", table.weights},
       {"end_interpolation", table.end_interpolation.empty() ? Value() : table.end_interpolation},
       {"dtau", table.dtau},
       {"collocation_order", table.collocation_order},
       {"solver", entry.solver == Solver::proved ? "proved" : "double"},
       {"evidence", table.evidence},
       {"warnings", table.warnings},
       {"Q", laid_out(table.Q, layout)},
       {"S", laid_out(table.S, layout)},
       {"QDelta", sweeps.q_delta},
       {"SDelta", sweeps.s_delta},
       {"diagonal", diagonals}});
  if (const auto& partner = table.explicit_part) {
    const SweepMatrices explicit_sweeps = laid_out_sweeps(*partner, layout, true);
    record.insert(record.end(), {{"precond_explicit", table.method.explicit_precond},
                                 {"dtau_explicit", partner->dtau},
                                 {"QDelta_explicit", explicit_sweeps.q_delta},
                                 {"SDelta_explicit", explicit_sweeps.s_delta}});
    if (!table.method.rk.empty())
      record.insert(record.end(),
                    {{"nodes_explicit", partner->nodes}, {"weights_explicit", partner->weights}});
  }
  if (entry.has_every_sweep)
    std::ranges::move(later_fields(entry.table, layout), std::back_inserter(record));
  record.insert(record.end(), entry.extras.begin(), entry.extras.end());
  return record;
}

}  // namespace sdckit::detail
