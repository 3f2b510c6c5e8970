#include "sdckit/support/parallel.hpp"

#include <atomic>
#include <thread>

#include "sdckit/experiment/thread_choice.hpp"
#include "sdckit/progress.hpp"
#include "sdckit/support/phase.hpp"
#include "support.hpp"

using namespace sdckit;
using namespace sdckit::detail;

TEST_CASE("each index runs once, also inside another loop and from two callers") {
  std::vector<std::atomic<int>> runs(60);
  const auto count_all = [&] {
    for (int round = 0; round < 200; ++round)
      parallel_for(
          6, [&](int i) { parallel_for(10, [&](int j) { ++runs[10 * i + j]; }); }, 1000);
  };
  std::thread other(count_all);
  count_all();
  other.join();
  for (const std::atomic<int>& count : runs) CHECK(count == 400);
}

TEST_CASE("the failure of the lowest index is the one thrown") {
  const auto fail_from_17 = [](int i) {
    if (i >= 17) throw InputError(std::to_string(i));
  };
  for (const int threads : {1, 2, 8})
    CHECK(test::error_of([&] { parallel_for(100, fail_from_17, threads); }) == "17");
}

TEST_CASE("steps take the faster way, also when that changes") {
  ThreadChoice choice;
  for (const double with_threads : {3e-4, 0.5e-4, 3e-4}) {
    int faster = 0;
    for (int step = 0; step < 2000; ++step) {
      faster += choice.is_threaded() == (with_threads < 1e-4) ? 1 : 0;
      choice.record(choice.is_threaded() ? with_threads : 1e-4);
    }
    CHECK(faster > 1750);
  }
}

TEST_CASE("after a phase, the listener hears the one around it again") {
  Words heard;
  const ProgressListener listener([&](std::string_view name) { heard.emplace_back(name); });
  const Phase outer("outer");
  { const Phase inner("inner"); }
  CHECK(heard == Words{"outer", "inner", "outer"});
}
