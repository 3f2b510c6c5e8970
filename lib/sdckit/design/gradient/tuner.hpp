// The search with gradients.
#pragma once

#include <optional>

#include "sdckit/design/gradient/models.hpp"
#include "sdckit/design/gradient/stability_samples.hpp"
#include "sdckit/design/screen/screen.hpp"

namespace sdckit::detail {

/// For each sweep its exact form, or `nullopt` when the search may vary it.
using Skeleton = std::vector<std::optional<DiagonalSweep>>;

/// Those with the most free sweeps that meet the equalities which the screen requires. They start
/// with the divisors 1, 3, 5, … or 2, 4, 6, …, and may have a run of `nilpotent`, or of
/// the divisors up to M. A quadrature update is bounded only after the divisor 1. When none meets
/// them, returns the skeleton in which every sweep is free.
std::vector<Skeleton> freest_skeletons(const Screen& screen, int sweeps,
                                       const DiagonalSweep& nilpotent,
                                       const DesignOptions& options);

/// May be used by many threads at once. It keeps references to its arguments.
class Tuner {
 public:
  Tuner(const Method& method, const Scheme& scheme, const DesignOptions& options,
        const Screen& screen, const Deadline& deadline);

  /// Starts from randomly scaled sweeps of MIN-SR-S, or from `parent` with a few of those.
  Candidate from_random(Random& random, const Sequence* parent) const;
  Candidate from(const Sequence& start) const;

  /// The value that is minimised, with no error bound.
  double error_of(const Sequence& sequence) const;

 private:
  class Run;

  double log_error(const Doubles& diagonals, Doubles* gradient) const;

  const DesignOptions& options_;
  const Screen& screen_;
  const ApproxCollocation& rule_;
  const Deadline& deadline_;
  DiagonalSweep min_sr_s_;
  /// The entries of MIN-SR-S, once for each of the K sweeps.
  Doubles baseline_;
  std::vector<Skeleton> skeletons_;
  StiffModel model_;
  /// Whether a limit of an IMEX method is among the unknowns, and what it must reach.
  bool has_limit_ = false;
  double least_limit_ = 0;
  std::optional<StabilitySamples> samples_;
};

}  // namespace sdckit::detail
