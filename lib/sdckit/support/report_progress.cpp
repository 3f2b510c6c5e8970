#include "sdckit/support/report_progress.hpp"

#include <utility>

#include "sdckit/progress.hpp"
#include "sdckit/support/cancel.hpp"

namespace sdckit {
namespace {

thread_local std::function<void(std::string_view)> current_listener;

}  // namespace

ProgressListener::ProgressListener(std::function<void(std::string_view)> listener)
    : previous_(std::exchange(current_listener, std::move(listener))) {}

ProgressListener::~ProgressListener() { current_listener = std::move(previous_); }

void detail::report_progress(std::string_view message) {
  checkpoint();
  if (current_listener) current_listener(message);
}

}  // namespace sdckit
