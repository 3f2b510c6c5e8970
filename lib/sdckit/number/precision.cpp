#include "sdckit/number/precision.hpp"

#include <limits>

namespace sdckit::detail {
namespace {

thread_local Bits current_bits = 128;
thread_local Exactness current_exactness = Exactness::bounded;

}  // namespace

Bits working_bits() { return current_bits; }

Bits exact_height_limit() {
  return current_exactness == Exactness::bounded ? 2 * current_bits
                                                 : std::numeric_limits<Bits>::max();
}

PrecisionScope::PrecisionScope(Bits bits) : PrecisionScope(bits, current_exactness) {}

PrecisionScope::PrecisionScope(Bits bits, Exactness exactness)
    : outer_bits_(current_bits), outer_exactness_(current_exactness) {
  current_bits = bits;
  current_exactness = exactness;
}

PrecisionScope::~PrecisionScope() {
  current_bits = outer_bits_;
  current_exactness = outer_exactness_;
}

}  // namespace sdckit::detail
