// Lets others follow a long computation, and end it at its next checkpoint.
#pragma once

#include <atomic>
#include <exception>
#include <string>
#include <utility>

namespace sdckit::detail {

/// Not an Error, so that nothing takes it for a solver's failure.
class Cancelled : public std::exception {};

using CancelFlag = const std::atomic<bool>*;

inline constinit thread_local CancelFlag cancel_flag = nullptr;

inline void checkpoint() {
  if (cancel_flag != nullptr && cancel_flag->load(std::memory_order_relaxed)) throw Cancelled();
}

/// While it lives, the checkpoints of this thread look at `flag`.
class CancelScope {
 public:
  explicit CancelScope(CancelFlag flag) : outer_(std::exchange(cancel_flag, flag)) {}
  ~CancelScope() { cancel_flag = outer_; }
  CancelScope(const CancelScope&) = delete;
  CancelScope& operator=(const CancelScope&) = delete;

 private:
  CancelFlag outer_;
};

/// Names the work of a scope to this thread's ProgressListener, which afterwards hears the name of
/// the phase around it again.
class Phase {
 public:
  explicit Phase(std::string name);
  ~Phase();
  Phase(const Phase&) = delete;
  Phase& operator=(const Phase&) = delete;

 private:
  std::string name_;
  const Phase* outer_;
};

}  // namespace sdckit::detail
