#pragma once

#include <string_view>
#include <vector>

namespace sdckit::detail {

/// For Legendre Radau-right nodes.
struct TunedSequence {
  std::string_view name;
  int nodes;
  int sweeps;
  /// The options of `sdckit design` that found it, beside -M, -K and a time limit never reached.
  std::string_view search;
  std::string_view diagonals;
};

const std::vector<TunedSequence>& tuned_sequences();

}  // namespace sdckit::detail
