#pragma once

namespace sdckit::detail {

/// Sizes are bounded by limits.hpp, and indices are int throughout.
template <class Container>
int length(const Container& container) {
  return static_cast<int>(container.size());
}

}  // namespace sdckit::detail
