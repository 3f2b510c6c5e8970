#include "io/record/extras_record.hpp"

#include <algorithm>

#include "sdckit/table_extras.hpp"

namespace sdckit::detail {
namespace {

Record eigen_fields(const EigenDecomposition& found) {
  const auto per_sweep = [&](auto member) {
    std::vector<NumberArray> sweeps;
    for (const Diagonalisation& sweep : found.QDelta) sweeps.push_back(array_of(sweep.*member));
    return stacked(sweeps);
  };
  return {{"Q_eigenvalues", array_of(found.Q.values)},
          {"Q_eigenvectors", array_of(found.Q.vectors)},
          {"Q_eigenvectors_inverse", array_of(found.Q.vectors_inverse)},
          {"Q_condition", found.Q.condition},
          {"Q_real_basis", found.real_basis},
          {"Q_real_basis_inverse", found.real_basis_inverse},
          {"Q_real_blocks", found.real_blocks},
          {"Q_inverse_real_blocks", found.inverse_real_blocks},
          {"QDelta_eigenvalues", per_sweep(&Diagonalisation::values)},
          {"QDelta_eigenvectors", per_sweep(&Diagonalisation::vectors)},
          {"QDelta_eigenvectors_inverse", per_sweep(&Diagonalisation::vectors_inverse)},
          {"QDelta_condition", per_sweep(&Diagonalisation::condition)}};
}

}  // namespace

Words extra_names() { return {"dense", "inverse", "eigen", "embedded"}; }

void add_extras(TableEntry& entry, const Words& names, const Method& method,
                const TableOptions& options) {
  const auto wants = [&](const char* name) { return std::ranges::count(names, name) > 0; };
  const auto add = [&](Evidence evidence, const Record& fields) {
    entry.table.evidence = std::max(entry.table.evidence, evidence);
    entry.extras.insert(entry.extras.end(), fields.begin(), fields.end());
  };
  if (wants("dense")) {
    const DenseOutput dense = dense_output(method, options);
    add(dense.evidence, {{"dense", dense.from_slopes},
                         {"dense_stages", dense.from_stages},
                         {"extrapolation", dense.extrapolation}});
  }
  if (wants("inverse")) {
    const InverseOfQ inverse = inverse_of_Q(method, options);
    add(inverse.evidence, {{"Q_inverse", inverse.inverse}, {"weights_Q_inverse", inverse.weights}});
  }
  if (wants("eigen")) {
    const EigenDecomposition eigen = eigen_decomposition(method, options);
    add(eigen.evidence, eigen_fields(eigen));
    std::ranges::copy(eigen.warnings, std::back_inserter(entry.table.warnings));
  }
  if (wants("embedded")) {
    const EmbeddedWeights embedded = embedded_weights(method, options);
    add(embedded.evidence,
        {{"weights_embedded", embedded.weights}, {"embedded_order", embedded.order}});
  }
}

Record record_of(const TransferReport& report) {
  Record record{{"node_type", report.from.node_type},
                {"quad_type", report.from.quad_type},
                {"M", report.from.nodes},
                {"to_node_type", report.to.node_type},
                {"to_quad_type", report.to.quad_type},
                {"to_M", report.to.nodes},
                {"evidence", report.evidence},
                {"nodes", report.from_nodes},
                {"to_nodes", report.to_nodes},
                {"forward", report.forward.interpolation},
                {"backward", report.backward.interpolation}};
  for (const auto& [key, member] :
       {std::pair(std::string("differentiation"), &TransferMatrices::differentiation),
        std::pair(std::string("integration"), &TransferMatrices::integration)}) {
    if ((report.forward.*member).rows() == 0) continue;
    record.insert(record.end(),
                  {{key, report.forward.*member}, {key + "_backward", report.backward.*member}});
  }
  return record;
}

}  // namespace sdckit::detail
