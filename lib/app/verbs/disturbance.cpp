#include "app/verbs/paper.hpp"

#include <algorithm>
#include <chrono>
#include <ctime>
#include <filesystem>
#include <fstream>

namespace sdckit::detail {
namespace {

/// How long the threads of this process were ready to run and had no core; 0 except on Linux.
double seconds_queued() {
  double total = 0;
  std::error_code error;
  for (const auto& thread : std::filesystem::directory_iterator("/proc/self/task", error)) {
    double running = 0;
    double queued = 0;
    std::ifstream(thread.path() / "schedstat") >> running >> queued;
    total += queued / 1e9;
  }
  return total;
}

double processor_seconds() { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

}  // namespace

bool is_disturbed(const std::function<void()>& work) {
  using Clock = std::chrono::steady_clock;
  const double queued = seconds_queued();
  const double used = processor_seconds();
  const auto start = Clock::now();
  work();
  const double wall = std::chrono::duration<double>(Clock::now() - start).count();
  // Undisturbed, at least one thread runs all the time.
  return std::max(seconds_queued() - queued, wall - (processor_seconds() - used)) > 0.1 * wall;
}

}  // namespace sdckit::detail
