// The combinations of a batch that do not exist. Each keeps its place among the results.
#pragma once

#include "io/record.hpp"

namespace sdckit::app {

struct Gap {
  /// How many results, or jobs, come before it.
  int position = 0;
  /// What was asked for, the `evidence` and the `reason`.
  detail::Record known;

  std::string reason() const;
  /// Sets a key, or adds it.
  void set(const std::string& key, detail::Value value);
};

using Gaps = std::vector<Gap>;

Gap gap_for(const Method& method, const std::string& reason, int position);

/// The records with one for each gap, which has the keys of the first. What a gap does not know is
/// null.
detail::Records with_gaps(detail::Records records, const Gaps& gaps);

}  // namespace sdckit::app
