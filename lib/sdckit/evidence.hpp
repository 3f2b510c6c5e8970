#pragma once

#include <string_view>

namespace sdckit {

/// How a statement is known, strongest first. See docs/proofs.md.
enum class Evidence {
  proved,     ///< By exact or ball arithmetic.
  numerical,  ///< It holds to many digits, but an equality in it was not proved.
  undecided,
};

constexpr std::string_view name(Evidence evidence) {
  if (evidence == Evidence::proved) return "proved";
  return evidence == Evidence::numerical ? "numerical" : "undecided";
}

}  // namespace sdckit
