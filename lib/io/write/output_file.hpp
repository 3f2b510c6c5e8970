#pragma once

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

}  // namespace sdckit::detail
