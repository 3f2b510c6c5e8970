#pragma once

#include "sdckit/design/sequence.hpp"
#include "sdckit/precondition/scheme.hpp"

namespace sdckit::detail {

/// What all candidates of a search share, in double precision.
struct ApproxCollocation {
  explicit ApproxCollocation(const Scheme& scheme);

  /// As detail::guaranteed_order().
  int guaranteed_order(const Sequence& sequence) const;

  int size;
  int explicit_stages;
  int limiting_order;
  Doubles nodes;
  /// Row by row.
  Doubles Q;
  /// The step's result is output·U, or u₀ + h·output·F when `integrates`.
  Doubles output;
  bool integrates;
};

}  // namespace sdckit::detail
