#include "io/write/output_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <climits>
#include <utility>

#include "sdckit/support/phase.hpp"

namespace sdckit::detail {
namespace {

/// A handler may run on any thread at any time, so the name that it reads is never freed.
std::array<char, PATH_MAX> announced_path;
enum class Slot { free, being_written, announced };
std::atomic<Slot> slot = Slot::free;

bool announce(const std::string& path) {
  Slot expected = Slot::free;
  if (path.size() >= announced_path.size() ||
      !slot.compare_exchange_strong(expected, Slot::being_written))
    return false;
  announced_path[path.copy(announced_path.data(), path.size())] = '\0';
  slot = Slot::announced;
  return true;
}

}  // namespace

TemporaryFile::TemporaryFile(const std::filesystem::path& folder) {
  for (int count = 0;; ++count) {
    path_ = folder / fmt::format(".sdckit-{}-{}.tmp", getpid(), count);
    // On a shared disk, another machine's process may have this number.
    if (access(path_.c_str(), F_OK) == 0) continue;
    // Before the file exists, so that no signal can come in between.
    is_announced_ = announce(path_.native());
    descriptor_ = open(path_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (exists()) return;
    if (std::exchange(is_announced_, false)) slot = Slot::free;
    if (errno != EEXIST) return;
  }
}

TemporaryFile::~TemporaryFile() {
  if (!exists()) return;
  close(descriptor_);
  unlink(path_.c_str());
  if (is_announced_) slot = Slot::free;
}

bool TemporaryFile::move_to(const std::filesystem::path& target) const {
  if (fsync(descriptor_) != 0) return false;
  // Work that was cancelled while it wrote must not replace anything.
  checkpoint();
  return rename(path_.c_str(), target.c_str()) == 0;
}

void remove_temporary_file() {
  if (slot == Slot::announced) unlink(announced_path.data());
}

}  // namespace sdckit::detail
