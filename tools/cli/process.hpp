// What the program does beside its work: it shows progress, and cleans up when it is ended.
#pragma once

#include <condition_variable>
#include <mutex>
#include <string>
#include <thread>

#include "app/output.hpp"

namespace sdckit::cli {

/// Shows progress on standard error once work has taken a second, if that is a terminal.
class StatusLine : public app::Progress {
 public:
  explicit StatusLine(int total);
  ~StatusLine() override;

  void set_activity(std::string_view activity) override;
  void count_one_done() override;

 private:
  void keep_drawing();

  int total_;
  int done_ = 0;
  std::string activity_;
  bool finished_ = false;
  std::mutex mutex_;
  std::condition_variable wake_;
  std::thread painter_;
};

/// Makes the program remove its temporary file when a signal ends it. When FLINT or GMP runs out of
/// memory it does the same, and gives its own message and exit status in place of their abort.
/// Call this before any arithmetic.
void prepare_for_sudden_end();

}  // namespace sdckit::cli
