// Solutions of the system of nilpotency_system.hpp in double, with no error bound. `Q` holds its
// rows one after another. Nothing here has a node at 0.
#pragma once

#include <vector>

namespace sdckit::detail {

/// The paper's solve: Ceres minimises det[(1−t)I + t·D⁻¹Q] − 1 at the nodes t. Throws SolverError.
std::vector<double> approx_determinant_root(const std::vector<double>& Q,
                                            const std::vector<double>& nodes,
                                            const std::vector<double>& start);

/// For a poor start: Ceres minimises the traces of the powers of I − D⁻¹Q, over the logarithms of
/// the diagonal. Empty unless it comes near to making them 0.
std::vector<double> approx_trace_root(const std::vector<double>& Q, std::vector<double> start);

inline constexpr int most_quick_unknowns = 17;

/// The bits that rounding leaves of approx_quick_root(), as measured on the 24 families.
inline long quick_accuracy(int unknowns) { return 47 - 3 * unknowns / 2; }

/// Newton's method on the determinants, in a fraction of the time that it takes in Arb.
/// `explicit_stages` is 1 if a node at 0 was left out. Empty when it does not converge.
std::vector<double> approx_quick_root(const std::vector<double>& nodes, int explicit_stages,
                                      std::vector<double> start);

}  // namespace sdckit::detail
