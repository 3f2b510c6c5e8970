// What the kinds of the sweeps prove about the product of their K_S, without any arithmetic.
#pragma once

#include <vector>

#include "sdckit/collocation/sweep.hpp"

namespace sdckit::detail {

struct SweepKind {
  /// Whether Q_Δ = diag(τ)/c; and c when it is a whole number, else 0.
  bool scales_nodes = false;
  long whole_divisor = 0;
  std::optional<NilpotentSolution> nilpotent_solution{};
};

SweepKind kind_of(const Sweep& sweep);

/// Whether Q − Q_Δ is singular without the explicit stage: K_S is nilpotent, or Q_Δ integrates some
/// t^j as Q does.
bool has_singular_error(const Sweep& sweep, int nodes, int skip);

/// Whether all sweeps are the same nilpotent solution, so that the product is a power of its K_S.
bool is_one_nilpotent_solution(const std::vector<SweepKind>& sweeps);

/// How often one nilpotent solution is repeated in a row. Each time lowers the rank of the product.
int longest_nilpotent_run(const std::vector<SweepKind>& sweeps);

/// Whether the K_S of some consecutive sweeps multiply to zero. Either they repeat one nilpotent
/// solution as often as its size, or they are diag(τ)/c with every c from skip + 1 to M: such a K_S
/// multiplies the values of t^j by 1 − c/(j + 1), and these span the stages.
bool cancels_stiff_error(const std::vector<SweepKind>& sweeps, int nodes, int skip);

/// Whether the K_S take the vector of ones to zero, when no stage is explicit.
bool cancels_constants(const std::vector<SweepKind>& sweeps, int nodes);

}  // namespace sdckit::detail
