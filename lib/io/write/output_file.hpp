// Writes a file so that a failure loses nothing.
#pragma once

#include <filesystem>
#include <functional>
#include <iosfwd>
#include <string>

namespace sdckit::detail {

using WriteContent = std::function<void(std::ostream&)>;

bool is_standard_output(const std::string& path);

/// Whether both lead to one file, which need not exist yet. `path` may stand for standard output.
bool is_same_file(const std::string& path, const std::string& other);

/// In lower case and without its dot. Empty when the file's name has none.
std::string extension_of(const std::string& path);

/// Throws InputError when `path` clearly cannot be written, so that no long run ends in vain.
void require_writable(const std::string& path);

/// Writes to a temporary name, then renames: on any failure an existing file stays as it was.
/// An empty path or "-" means standard output. Throws InputError with the system's reason.
void write_file(const std::string& path, const WriteContent& write_content);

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
