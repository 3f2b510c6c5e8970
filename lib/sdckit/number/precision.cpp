#include "sdckit/number/precision.hpp"

#include <limits>

#include "sdckit/number/flint.hpp"
#include "sdckit/support/parallel.hpp"

namespace sdckit::detail {
namespace {

thread_local Bits current_bits = 128;
thread_local Exactness current_exactness = Exactness::bounded;

/// FLINT keeps caches for each thread, and would lose them when the thread ends.
struct CacheRelease {
  ~CacheRelease() { flint_cleanup(); }
};

}  // namespace

Bits working_bits() { return current_bits; }

Bits exact_height_limit() {
  return current_exactness == Exactness::bounded ? 2 * current_bits
                                                 : std::numeric_limits<Bits>::max();
}

PrecisionScope::PrecisionScope(Bits bits) : PrecisionScope(bits, current_exactness) {}

PrecisionScope::PrecisionScope(Bits bits, Exactness exactness)
    : outer_bits_(current_bits), outer_exactness_(current_exactness) {
  thread_local const CacheRelease release;
  current_bits = bits;
  current_exactness = exactness;
}

PrecisionScope::~PrecisionScope() {
  current_bits = outer_bits_;
  current_exactness = outer_exactness_;
}

void precise_parallel_for(int count, long cost, const std::function<void(int)>& work) {
  const auto with_precision = [&, bits = current_bits, exactness = current_exactness](int i) {
    const PrecisionScope precision(bits, exactness);
    work(i);
  };
  parallel_for(count, with_precision, cost * (current_bits + 256) < 1'000'000 ? 1 : 0);
}

}  // namespace sdckit::detail
