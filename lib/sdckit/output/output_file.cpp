#include "sdckit/output/output_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <fstream>
#include <iostream>

#include "sdckit/error.hpp"
#include "sdckit/support/words.hpp"

namespace sdckit::detail {
namespace {

namespace fs = std::filesystem;

bool is_standard_output(const std::string& path) {
  return path.empty() || path == "-" || path == "/dev/stdout";
}

[[noreturn]] void fail(const std::string& path, int error) {
  throw InputError(fmt::format("cannot write {}: {}",
                               is_standard_output(path) ? "to standard output" : quote(path),
                               std::generic_category().message(error != 0 ? error : EIO)));
}

/// A symbolic link stays, and its target is replaced.
fs::path link_target(fs::path path) {
  std::error_code ignored;
  for (int depth = 0; depth < 40 && fs::is_symlink(path, ignored); ++depth) {
    path = path.parent_path() / fs::read_symlink(path, ignored);
  }
  return path;
}

void fill(std::ostream& out, const std::string& path, const WriteContent& write_content) {
  if (!out) fail(path, errno);
  errno = 0;
  write_content(out);
  if (!out.flush()) fail(path, errno);
}

/// A new file beside `target`. It is removed again unless it was moved into place.
class TemporaryFile {
 public:
  TemporaryFile(const fs::path& target, const std::string& label) {
    for (int count = 0; descriptor_ < 0; ++count) {
      path_ = target.parent_path() / fmt::format(".sdckit-{}-{}.tmp", getpid(), count);
      descriptor_ = open(path_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
      if (descriptor_ < 0 && errno != EEXIST) fail(label, errno);
    }
  }
  TemporaryFile(const TemporaryFile&) = delete;
  TemporaryFile& operator=(const TemporaryFile&) = delete;
  ~TemporaryFile() {
    close(descriptor_);
    unlink(path_.c_str());
  }

  const fs::path& path() const { return path_; }
  bool move_to(const fs::path& target) const {
    return fsync(descriptor_) == 0 && rename(path_.c_str(), target.c_str()) == 0;
  }

 private:
  fs::path path_;
  int descriptor_ = -1;
};

}  // namespace

std::string extension_of(const std::string& path) {
  const std::string name = fs::path(path).filename();
  const auto dot = name.rfind('.');
  return dot == std::string::npos ? "" : canonical(name.substr(dot + 1));
}

void require_writable(const std::string& path) {
  if (is_standard_output(path)) return;
  std::error_code ignored;
  const fs::file_status status = fs::status(path, ignored);
  if (fs::is_directory(status)) fail(path, EISDIR);
  if (fs::exists(status) && access(path.c_str(), W_OK) != 0) fail(path, errno);
  if (!fs::exists(status) || fs::is_regular_file(status)) {
    const TemporaryFile probe(link_target(path), path);
  }
}

void write_file(const std::string& path, const WriteContent& write_content) {
  if (is_standard_output(path)) return fill(std::cout, path, write_content);
  require_writable(path);
  std::error_code ignored;
  const fs::file_status status = fs::status(path, ignored);
  if (fs::exists(status) && !fs::is_regular_file(status)) {
    std::ofstream device(path, std::ios::binary);
    return fill(device, path, write_content);
  }
  const fs::path target = link_target(path);
  const TemporaryFile temporary(target, path);
  std::ofstream out(temporary.path(), std::ios::binary);
  if (fs::exists(status)) fs::permissions(temporary.path(), status.permissions(), ignored);
  fill(out, path, write_content);
  if (!temporary.move_to(target)) fail(path, errno);
}

}  // namespace sdckit::detail
