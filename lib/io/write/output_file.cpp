#include "io/write/output_file.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <fstream>
#include <iostream>

#include "sdckit/error.hpp"
#include "sdckit/support/words.hpp"

namespace sdckit::detail {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail(const std::string& path, int error) {
  throw InputError(fmt::format("cannot write {}: {}",
                               is_standard_output(path) ? "to standard output" : quote(path),
                               std::generic_category().message(error != 0 ? error : EIO)));
}

/// A symbolic link stays, and its target is replaced.
fs::path link_target(fs::path path) {
  std::error_code ignored;
  for (int depth = 0; depth < 40 && fs::is_symlink(path, ignored); ++depth)
    path = path.parent_path() / fs::read_symlink(path, ignored);
  return path;
}

void fill(std::ostream& out, const std::string& path, const WriteContent& write_content) {
  if (!out) fail(path, errno);
  errno = 0;
  write_content(out);
  if (!out.flush()) fail(path, errno);
}

}  // namespace

bool is_standard_output(const std::string& path) {
  return path.empty() || path == "-" || path == "/dev/stdout";
}

bool is_same_file(const std::string& path, const std::string& other) {
  std::error_code ignored;
  const fs::path first = is_standard_output(path) ? "/dev/stdout" : path;
  const auto resolved = [&](const fs::path& given) {
    return fs::weakly_canonical(fs::absolute(link_target(given), ignored), ignored);
  };
  return fs::equivalent(first, other, ignored) ||
         (!resolved(other).empty() && resolved(first) == resolved(other));
}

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
    const TemporaryFile probe(link_target(path).parent_path());
    if (!probe.exists()) fail(path, errno);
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
  const TemporaryFile temporary(target.parent_path());
  if (!temporary.exists()) fail(path, errno);
  // This mode never creates the file, so one that a signal has just removed stays away.
  std::ofstream out(temporary.path(), std::ios::binary | std::ios::in);
  if (fs::exists(status)) fs::permissions(temporary.path(), status.permissions(), ignored);
  fill(out, path, write_content);
  if (!temporary.move_to(target)) fail(path, errno);
}

}  // namespace sdckit::detail
