// The search for the diagonals that bring a set of z to a tolerance in the fewest sweeps.
#pragma once

#include "sdckit/design.hpp"
#include "sdckit/design/models/sequence.hpp"
#include "sdckit/method/scheme.hpp"

namespace sdckit::detail {

/// The question that the design answers, without its margin.
ConvergenceOptions question_of(const DesignOptions& options);

struct SweepsSearch {
  /// The best first. Each is the diagonals of K sweeps.
  std::vector<Doubles> candidates{};
  long long descents = 0;
  bool timed_out = false;
};

/// `starts` are diagonals to begin from, beside random ones.
SweepsSearch search_fewest_sweeps(const Scheme& scheme, const DesignOptions& options,
                                  const std::vector<Doubles>& starts);

/// design() for the objective `sweeps`.
DesignReport design_for_sweeps(const Method& method, const DesignOptions& options);

}  // namespace sdckit::detail
