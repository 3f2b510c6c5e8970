#pragma once

#include <exception>

#include "sdckit/support/cancel.hpp"

namespace sdckit::detail {

/// Runs work(0), …, work(count − 1) on OpenMP's threads. Of the exceptions, the one with the lowest
/// index is rethrown, so that a failure does not depend on the number of threads.
template <class Work>
void parallel_for(int count, const Work& work) {
  std::exception_ptr failure;
  int failed = count;
  CancelFlag flag = cancel_flag;
#pragma omp parallel for schedule(dynamic, 1 + count / 256)
  for (int i = 0; i < count; ++i) {
    try {
      const CancelScope scope(flag);
      checkpoint();
      work(i);
    } catch (...) {
#pragma omp critical
      if (i < failed) {
        failed = i;
        failure = std::current_exception();
      }
    }
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace sdckit::detail
