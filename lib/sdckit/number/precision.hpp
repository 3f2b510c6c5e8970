// The working precision. It belongs to a thread, so threads never disturb each other.
#pragma once

#include <functional>
#include <map>

namespace sdckit::detail {

using Bits = long;

Bits working_bits();

/// A rational with more bits than this becomes a ball, which bounds the cost of one operation. The
/// bound follows the working precision, so doubling it reaches exact arithmetic in the end.
Bits exact_height_limit();

enum class Exactness { bounded, unbounded };

class PrecisionScope {
 public:
  explicit PrecisionScope(Bits bits);
  PrecisionScope(Bits bits, Exactness exactness);
  ~PrecisionScope();
  PrecisionScope(const PrecisionScope&) = delete;
  PrecisionScope& operator=(const PrecisionScope&) = delete;

 private:
  Bits outer_bits_;
  Exactness outer_exactness_;
};

/// parallel_for() at this thread's working precision. A loop whose `cost`, in multiplications at
/// that precision, does not pay for waking a thread runs without one.
void precise_parallel_for(int count, long cost, const std::function<void(int)>& work);

/// Keeps a value for each precision it was needed at. References to the values stay valid.
template <class T>
class PrecisionCache {
 public:
  template <class Compute>
  const T& get(Compute&& compute) const {
    const Bits bits = working_bits();
    const auto found = values_.lower_bound(bits);
    return found != values_.end() ? found->second : values_.emplace(bits, compute()).first->second;
  }

 private:
  mutable std::map<Bits, T> values_;
};

}  // namespace sdckit::detail
