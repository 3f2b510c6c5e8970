// Parallel loops that stay fast on a busy machine. An OpenMP loop ends at a barrier, where its
// threads spin for milliseconds until each has had a core, and only the environment can change
// that. Here the caller takes indices like any helper, and never waits for one that has taken none.
#pragma once

#include <functional>

namespace sdckit::detail {

/// Runs work(0), …, work(count − 1) on at most `most_threads` threads, or for 0 on as many as
/// OpenMP would use, and never on more than there are cores. A loop inside another one has one
/// thread. Of the exceptions, that of the lowest index is rethrown, whatever the number of threads.
void parallel_for(int count, const std::function<void(int)>& work, int most_threads = 0);

/// The same for indices that are too cheap to deal out singly: work(first, end) takes up to `run`.
void parallel_runs(int count, int run, const std::function<void(int, int)>& work);

}  // namespace sdckit::detail
