#include "io/write/terminal.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <sstream>

namespace sdckit::detail {

int terminal_width(std::FILE* stream) {
  if (isatty(fileno(stream)) == 0) return 0;
  const char* const variable = std::getenv("COLUMNS");
  long width = variable == nullptr ? 0 : std::strtol(variable, nullptr, 10);
  if (winsize size{}; width <= 0 && ioctl(fileno(stream), TIOCGWINSZ, &size) == 0)
    width = size.ws_col;
  return static_cast<int>(std::clamp(width > 0 ? width : 80, 20L, 100'000L));
}

void write_fitted(const WriteContent& write_text) {
  const int width = terminal_width(stdout);
  if (width == 0) return write_file("-", write_text);
  std::ostringstream text;
  set_text_width(text, width);
  write_text(text);
  write_file("-", [&](std::ostream& out) { out << with_wrapped_lines(text.str(), width); });
}

void print_message(std::string_view kind, std::string_view message) {
  const std::string line = fmt::format("sdckit: {}: {}\n", kind, printable(message));
  const int width = terminal_width(stderr);
  // A message that nobody reads must not stop the work.
  std::fputs((width == 0 ? line : with_wrapped_lines(line, width)).c_str(), stderr);
}

}  // namespace sdckit::detail
