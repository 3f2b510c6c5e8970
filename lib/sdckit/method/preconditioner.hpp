// A preconditioner on given nodes: its sweeps, and what is known of them by construction.
#pragma once

#include "sdckit/collocation/sweep.hpp"
#include "sdckit/method/parsed_precond.hpp"

namespace sdckit::detail {

struct Preconditioner {
  /// As the registry spells it.
  std::string name{};
  /// Sweeps 1, 2, …. The last one repeats, unless divisor_step is set.
  std::vector<Sweep> sweeps{};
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
  /// It has no terms for a user's matrices or a tableau.
  ParsedPrecond parsed{};
};

/// That of method.precond, or of method.custom_precond, on these nodes.
Preconditioner make_preconditioner(const Method& method, const SharedCollocation& collocation);
/// The same for method.explicit_precond or method.custom_explicit. Throws InputError unless it is
/// strictly lower triangular.
Preconditioner make_explicit_preconditioner(const Method& method,
                                            const SharedCollocation& collocation);

}  // namespace sdckit::detail
