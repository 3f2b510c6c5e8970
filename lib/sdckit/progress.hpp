#pragma once

#include <functional>
#include <string_view>

namespace sdckit {

/// While it lives, long computations started by this thread describe their progress to `listener`.
class ProgressListener {
 public:
  explicit ProgressListener(std::function<void(std::string_view)> listener);
  ~ProgressListener();
  ProgressListener(const ProgressListener&) = delete;
  ProgressListener& operator=(const ProgressListener&) = delete;

 private:
  std::function<void(std::string_view)> previous_;
};

}  // namespace sdckit
