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

}  // namespace sdckit::cli
