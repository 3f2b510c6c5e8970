#include "sdckit/support/cores.hpp"

#include <algorithm>
#include <cstdlib>
#include <thread>
#include <vector>

#ifdef __linux__
#include <sched.h>
#endif
#ifdef _OPENMP
#include <omp.h>
#endif

namespace sdckit::detail {

#ifdef _OPENMP

int core_count() { return omp_get_num_procs(); }
int default_threads() { return omp_get_max_threads(); }
void set_default_threads(int count) { omp_set_num_threads(count); }
bool is_in_openmp_region() { return omp_in_parallel() != 0; }

void spread_over_cores() {
#ifdef __linux__
  cpu_set_t cores{};
  for (int place = 0; place < omp_get_num_places(); ++place) {
    std::vector<int> ids(omp_get_place_num_procs(place));
    omp_get_place_proc_ids(place, ids.data());
    for (const int id : ids) CPU_SET(id, &cores);
  }
  if (CPU_COUNT(&cores) > 0) sched_setaffinity(0, sizeof cores, &cores);
#endif
}

#else

namespace {
/// 0 until it is first asked for, or set.
thread_local int chosen_threads = 0;
}  // namespace

int core_count() {
#ifdef __linux__
  cpu_set_t cores{};
  if (sched_getaffinity(0, sizeof cores, &cores) == 0) return CPU_COUNT(&cores);
#endif
  return std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
}

int default_threads() {
  if (chosen_threads == 0) {
    const char* setting = std::getenv("OMP_NUM_THREADS");
    const long asked = setting != nullptr ? std::strtol(setting, nullptr, 10) : 0;
    chosen_threads = asked > 0 && asked < core_count() ? static_cast<int>(asked) : core_count();
  }
  return chosen_threads;
}

void set_default_threads(int count) { chosen_threads = count; }
bool is_in_openmp_region() { return false; }
void spread_over_cores() {}

#endif

}  // namespace sdckit::detail
