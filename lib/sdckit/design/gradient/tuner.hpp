// The search with gradients: SLSQP on the logarithms of the entries, from one start at a time.
#pragma once

#include "sdckit/design/gradient/error_model.hpp"
#include "sdckit/design/gradient/skeleton.hpp"
#include "sdckit/design/gradient/stability_samples.hpp"
#include "sdckit/design/screen/effort.hpp"

namespace sdckit::detail {

/// May be used by many threads at once. It keeps references to its arguments.
class Tuner {
 public:
  Tuner(const Method& method, const Scheme& scheme, const DesignOptions& options,
        const Screen& screen, const Deadline& deadline);

  /// From MIN-SR-S, with each sweep scaled at random. With a `parent`, most sweeps are taken from
  /// that.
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
  Letter min_sr_s_;
  /// That, K times.
  Doubles baseline_;
  std::vector<Skeleton> skeletons_;
  StiffModel model_;
  /// Whether a limit of an IMEX method is among the unknowns, and what it must reach.
  bool has_limit_ = false;
  double least_limit_ = 0;
  std::optional<StabilitySamples> samples_;
};

}  // namespace sdckit::detail
