// A preconditioner on given nodes: its matrices, and what is known of them by construction.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "sdckit/collocation/collocation.hpp"

namespace sdckit::detail {

/// The preconditioner of one sweep. The functions evaluate at the working precision.
struct Sweep {
  std::function<RealMatrix()> q_delta;
  /// Set where differences of rows would turn exact zeros into balls.
  std::function<RealMatrix()> s_delta{};
  /// Set where it is not zero.
  std::function<Reals()> dtau{};
  /// Q − Q_Δ and K_S, set where the definitions would lose their triangular form.
  std::function<RealMatrix()> nonstiff_matrix{};
  std::function<RealMatrix()> stiff_matrix{};

  /// Set when Q_Δ = node_factor · diag(τ).
  std::optional<Rational> node_factor{};
  /// Q_Δ = Q
  bool is_Q = false;
  /// The rows of Q_Δ sum to τ, as those of Q do.
  bool integrates_constants = false;
  /// Set when K_S is nilpotent, and its index is its size, by the proof that q_delta() runs.
  /// Sweeps with the same address are equal.
  const void* nilpotent_solution = nullptr;
};

struct Preconditioner {
  /// Canonical.
  std::string name;
  /// Sweeps 1, 2, …. The last one repeats, unless divisor_step is set.
  std::vector<Sweep> sweeps;
  /// Each further sweep is diag(τ)/c, with c this much larger than in the sweep before.
  int divisor_step = 0;
  /// After this many sweeps the product of the K_S is zero by design; 0 when it is not.
  int vanishes_after = 0;
  /// The K that it is made for, which is then the default.
  std::optional<int> own_sweeps{};
  /// The name of a sequence among its sweeps that is made for one K, such as "tuned-5", or empty.
  std::string tuned_part{};
  /// Whether it holds a diagonal at which a search stalled, which differs between machines.
  bool is_searched = false;
};

/// Q_Δ = factor · diag(τ)
Sweep scaled_nodes(const SharedCollocation& collocation, const Rational& factor);

/// Q_Δ = Q
Sweep whole_matrix(const std::shared_ptr<const Rule>& rule);

/// The registry: method.precond, or method.custom_precond, on these nodes.
Preconditioner make_preconditioner(const Method& method, const SharedCollocation& collocation);
/// The same for method.explicit_precond or method.custom_explicit. Throws InputError unless it is
/// strictly lower triangular.
Preconditioner make_explicit_preconditioner(const Method& method,
                                            const SharedCollocation& collocation);

}  // namespace sdckit::detail
