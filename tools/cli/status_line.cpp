#include "cli/process.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <chrono>
#include <cstdio>

#include "io/write/terminal.hpp"

namespace sdckit::cli {

StatusLine::StatusLine(int total) : total_(total) {
  if (isatty(STDERR_FILENO) != 0) painter_ = std::thread([this] { keep_drawing(); });
}

StatusLine::~StatusLine() {
  {
    const std::lock_guard lock(mutex_);
    finished_ = true;
  }
  wake_.notify_one();
  if (painter_.joinable()) painter_.join();
}

void StatusLine::set_activity(std::string_view activity) {
  const std::lock_guard lock(mutex_);
  activity_ = activity;
}

void StatusLine::count_one_done() {
  const std::lock_guard lock(mutex_);
  ++done_;
}

void StatusLine::keep_drawing() {
  using namespace std::chrono_literals;
  const auto start = std::chrono::steady_clock::now();
  const auto is_finished = [this] { return finished_; };
  std::unique_lock lock(mutex_);
  if (wake_.wait_for(lock, 1s, is_finished)) return;
  do {
    const std::string line =
        fmt::format("[{}/{}, {} s] {}", done_, total_,
                    (std::chrono::steady_clock::now() - start) / 1s, activity_);
    std::fprintf(stderr, "\r\033[K%s",
                 detail::wrapped(line, detail::terminal_width(stderr) - 1)[0].c_str());
  } while (!wake_.wait_for(lock, 200ms, is_finished));
  std::fputs("\r\033[K", stderr);
}

}  // namespace sdckit::cli
