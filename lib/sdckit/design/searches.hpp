// The two searches for a fixed number of sweeps, and their parts.
#pragma once

#include "sdckit/design/models/smooth_objective.hpp"
#include "sdckit/design/standings.hpp"

namespace sdckit::detail {

/// What both searches work on.
struct Search {
  /// With its number of sweeps.
  const Method& method;
  const Scheme& scheme;
  const DesignOptions& options;
  const Screen& screen;
  const Deadline& deadline;
  Standings& standings;
};

/// Among exact sweeps first, and then by refining their numbers. `given` are further starts.
void search_without_gradients(const Search& search, std::vector<Candidate> given);

/// MIN-SR-S, and the other positive solutions of its determinant system: all of them for up to
/// seven nodes that are not 0.
std::vector<DiagonalSweep> nilpotent_sweeps(const Method& method, const Deadline& deadline);

enum class Freedom { divisors, diagonals };

/// Varies the sweeps on which no equality depends, and rounds them to the fewest digits beyond
/// which the rank falls by less than `least_gain`.
Candidate refine(const Candidate& start, Freedom freedom, const Screen& screen,
                 const Deadline& deadline, double least_gain = worthwhile_gain);

/// Returns the objective that it minimised.
SmoothObjective search_with_gradients(const Search& search, const std::vector<Candidate>& given);

/// For each sweep its exact form, or `nullopt` when the search may vary it.
using Skeleton = std::vector<std::optional<DiagonalSweep>>;

/// Those with the most free sweeps that meet the equalities which the screen requires. They start
/// with the divisors 1, 3, 5, … or 2, 4, 6, …, and may have a run of `nilpotent`, or of
/// the divisors up to M. A quadrature update is bounded only after the divisor 1. When none meets
/// them, returns the skeleton in which every sweep is free.
std::vector<Skeleton> freest_skeletons(const Screen& screen, int sweeps,
                                       const DiagonalSweep& nilpotent,
                                       const DesignOptions& options);

}  // namespace sdckit::detail
