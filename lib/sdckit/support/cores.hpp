// How many threads may run. OpenMP's settings decide that, so that sdckit fits into a program that
// uses it. A portable wheel brings no OpenMP, and reads OMP_NUM_THREADS itself.
#pragma once

namespace sdckit::detail {

/// The cores that this process may use.
int core_count();

/// How many threads a loop of the calling thread takes by default.
int default_threads();
void set_default_threads(int count);

bool is_in_openmp_region();

/// Under OMP_PROC_BIND the first thread is bound to one core, which its helpers would inherit. This
/// lets the calling thread run on any.
void spread_over_cores();

}  // namespace sdckit::detail
