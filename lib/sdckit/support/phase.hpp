#pragma once

#include <string>

namespace sdckit::detail {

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
