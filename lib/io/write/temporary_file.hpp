#pragma once

#include <filesystem>

namespace sdckit::detail {

/// A new, empty file in a folder. It is removed again unless it was moved into place.
class TemporaryFile {
 public:
  /// Sets `errno` when it cannot be made.
  explicit TemporaryFile(const std::filesystem::path& folder);
  TemporaryFile(const TemporaryFile&) = delete;
  TemporaryFile& operator=(const TemporaryFile&) = delete;
  ~TemporaryFile();

  bool exists() const { return descriptor_ >= 0; }
  const std::filesystem::path& path() const { return path_; }
  /// Sets `errno` when it fails.
  bool move_to(const std::filesystem::path& target) const;

 private:
  std::filesystem::path path_;
  int descriptor_ = -1;
  bool is_announced_ = false;
};

/// For a process that ends without running destructors. A signal's handler may call it. It knows
/// one file at a time, which is all that the program has.
void remove_temporary_file();

}  // namespace sdckit::detail
