#include "sdckit/support/parallel.hpp"

#include <flint/flint.h>

#include <algorithm>
#include <chrono>
#include <condition_variable>
#include <memory>
#include <mutex>
#include <thread>
#include <utility>
#include <vector>

#include "sdckit/support/cores.hpp"
#include "sdckit/support/phase.hpp"

namespace sdckit::detail {
namespace {

using Clock = std::chrono::steady_clock;

thread_local bool is_in_loop = false;
/// After a helper has lost its core in the middle of an index, this thread works alone for a while.
thread_local Clock::time_point alone_until;

/// A count that only rises, and that threads can wait for.
class Signal {
 public:
  long value() const { return value_; }

  void add(long amount) {
    value_ += amount;
    if (sleepers_ == 0) return;
    // A sleeper that has just read the old value holds the lock until it waits.
    { const std::lock_guard lock(mutex_); }
    changed_.notify_all();
  }

  /// Spins for about as long as sleeping and waking would take, then sleeps.
  void await(long goal) {
    for (const auto end = Clock::now() + std::chrono::microseconds(40); Clock::now() < end;) {
      if (value_ >= goal) return;
    }
    std::unique_lock lock(mutex_);
    ++sleepers_;
    changed_.wait(lock, [&] { return value_ >= goal; });
    --sleepers_;
  }

 private:
  std::atomic<long> value_ = 0;
  std::atomic<int> sleepers_ = 0;
  std::mutex mutex_;
  std::condition_variable changed_;
};

/// A late helper may still look at this after the loop has ended, and then finds no index left.
class Loop {
 public:
  Loop(int first, int count, const std::function<void(int)>& work, int helpers)
      : count_(count), work_(work), seats_(helpers), next_(first), failed_(count) {
    done_.add(first);
  }

  void help() {
    if (seats_-- > 0) take_indices();
  }

  void run() {
    using namespace std::chrono_literals;
    const Clock::time_point start = Clock::now();
    take_indices();
    const Clock::time_point idle = Clock::now();
    done_.await(count_);
    if (const auto waited = Clock::now() - idle; waited > 1ms && waited > idle - start)
      alone_until = idle + waited + std::min<Clock::duration>(8 * waited, 40ms);
    if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
  }

 private:
  void take_indices() {
    const CancelScope scope(flag_);
    const bool was_in_loop = std::exchange(is_in_loop, true);
    // Loops over a few thousand methods are sorted by size, and must be dealt out one by one.
    const int chunk = 1 + count_ / 32768;
    int taken = 0;
    for (int first = 0; (first = next_.fetch_add(chunk)) < count_;) {
      for (int i = first; i < std::min(first + chunk, count_); ++i, ++taken) attempt(i);
    }
    is_in_loop = was_in_loop;
    if (taken > 0) done_.add(taken);
  }

  void attempt(int i) {
    try {
      checkpoint();
      work_(i);
    } catch (...) {
      const std::lock_guard lock(mutex_);
      if (i > failed_) return;
      failed_ = i;
      failure_ = std::current_exception();
    }
  }

  int count_;
  const std::function<void(int)>& work_;
  CancelFlag flag_ = cancel_flag;
  std::atomic<int> seats_;
  std::atomic<int> next_;
  Signal done_;
  std::mutex mutex_;
  int failed_;
  std::exception_ptr failure_;
};

/// The helpers of one calling thread.
class Team {
 public:
  Team() = default;
  Team(const Team&) = delete;
  Team& operator=(const Team&) = delete;
  ~Team() {
    post(nullptr);
    for (std::thread& helper : helpers_) helper.join();
  }

  void offer(std::shared_ptr<Loop> loop, int helpers) {
    post(std::move(loop));
    try {
      while (std::ssize(helpers_) < helpers) helpers_.emplace_back([this] { serve(); });
    } catch (const std::system_error&) {
      // The system allows no more threads, so those that exist do the work.
    }
  }

 private:
  void post(std::shared_ptr<Loop> loop) {
    {
      const std::lock_guard lock(mutex_);
      loop_.swap(loop);
    }
    posts_.add(1);
  }

  void serve() {
    spread_over_cores();
    for (long seen = 0;;) {
      posts_.await(seen + 1);
      seen = posts_.value();
      std::unique_lock lock(mutex_);
      const std::shared_ptr<Loop> loop = loop_;
      lock.unlock();
      if (!loop) break;
      loop->help();
    }
    // FLINT keeps caches for each thread, also where no working precision was set.
    flint_cleanup();
  }

  std::mutex mutex_;
  /// The latest loop; null once the team is to end.
  std::shared_ptr<Loop> loop_;
  Signal posts_;
  std::vector<std::thread> helpers_;
};

}  // namespace

void parallel_for(int count, const std::function<void(int)>& work, int most_threads) {
  static const int cores = core_count();
  const int threads =
      is_in_loop || is_in_openmp_region()
          ? 1
          : std::min({count, cores, most_threads > 0 ? most_threads : default_threads()});
  int next = 0;
  for (; next < count && (threads <= 1 || Clock::now() < alone_until); ++next) {
    checkpoint();
    work(next);
  }
  if (next >= count) return;
  thread_local Team team;
  const auto loop = std::make_shared<Loop>(next, count, work, threads - 1);
  team.offer(loop, threads - 1);
  loop->run();
}

void parallel_runs(int count, int run, const std::function<void(int, int)>& work) {
  parallel_for((count + run - 1) / run,
               [&](int r) { work(r * run, std::min((r + 1) * run, count)); });
}

}  // namespace sdckit::detail
