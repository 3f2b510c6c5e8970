#include "sdckit/support/phase.hpp"

#include "sdckit/progress.hpp"

namespace sdckit {
namespace {

thread_local std::function<void(std::string_view)> current_listener;
thread_local const detail::Phase* current_phase = nullptr;

}  // namespace

ProgressListener::ProgressListener(std::function<void(std::string_view)> listener)
    : previous_(std::exchange(current_listener, std::move(listener))) {}

ProgressListener::~ProgressListener() { current_listener = std::move(previous_); }

detail::Phase::Phase(std::string name) : name_(std::move(name)), outer_(current_phase) {
  checkpoint();
  if (current_listener) current_listener(name_);
  current_phase = this;
}

detail::Phase::~Phase() {
  current_phase = outer_;
  if (!current_listener || outer_ == nullptr) return;
  try {
    current_listener(outer_->name_);
  } catch (...) {
    // A listener that throws to end the work gets its chance when the next phase begins.
  }
}

}  // namespace sdckit
