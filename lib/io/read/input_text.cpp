#include "io/read/input_text.hpp"

#include <fmt/format.h>
#include <unicode/ucnv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

#include "sdckit/number/parse.hpp"
#include "sdckit/support/words.hpp"

namespace sdckit::detail {

std::string read_bytes(const std::string& path, long long most_bytes) {
  const auto close_unless_stdin = [](std::FILE* file) {
    return file == stdin ? 0 : std::fclose(file);
  };
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(
      path == "-" ? stdin : std::fopen(path.c_str(), "rb"), close_unless_stdin);
  std::string bytes;
  std::array<char, 1 << 16> buffer{};
  while (file && std::feof(file.get()) == 0 && std::ferror(file.get()) == 0) {
    bytes.append(buffer.data(), std::fread(buffer.data(), 1, buffer.size(), file.get()));
    if (std::ssize(bytes) > most_bytes) {
      throw LimitError(fmt::format("the file exceeds the limit of {} MB", most_bytes >> 20));
    }
  }
  if (!file || std::ferror(file.get()) != 0)
    throw InputError("cannot read it: " + std::generic_category().message(errno));
  return bytes;
}

std::string decode_text(std::string_view bytes) {
  if (bytes.starts_with("PK\x03\x04") || bytes.starts_with("\x93NUMPY") ||
      bytes.starts_with("\x1F\x8B")) {
    throw InputError("this is a spreadsheet, an archive or a NumPy binary; save it as text or CSV");
  }
  require_range("the number of bytes", std::ssize(bytes), 0, limits::spectrum_bytes);
  UErrorCode status = U_ZERO_ERROR;
  const char* marked = ucnv_detectUnicodeSignature(bytes.data(), length(bytes), nullptr, &status);
  // The mark that stands for one bad byte takes three. What is not written takes no memory.
  const int room = 3 * length(bytes) + 1;
  const auto buffer = std::make_unique_for_overwrite<char[]>(room);
  std::string text(buffer.get(),
                   ucnv_convert("UTF-8", marked != nullptr ? marked : "UTF-8", buffer.get(), room,
                                bytes.data(), length(bytes), &status));
  if (U_FAILURE(status) != 0)
    throw InputError(std::string("cannot decode it: ") + u_errorName(status));
  if (text.find('\0') != std::string::npos)
    throw InputError("this is not text in UTF-8, or in UTF-16 with a byte-order mark");
  text = replaced(replaced(std::move(text), "\r\r\n", "\n"), "\r\n", "\n");
  text = replaced(std::move(text), "\r", "\n");
  for (const char* invisible : {"\uFEFF", "\u200B", "\x1A"})
    text = replaced(std::move(text), invisible, "");
  for (const char* space : {"\u00A0", "\u2009", "\u202F", "\u3000"})
    text = replaced(std::move(text), space, " ");
  // East Asian keyboards type the full-width forms of ASCII, from U+FF0B to U+FF19 for numbers.
  for (char c = '+'; c <= '9' && text.find("\xEF\xBC") != std::string::npos; ++c)
    text = replaced(std::move(text), std::string("\xEF\xBC") + static_cast<char>(c + 0x60),
                    std::string(1, c));
  // A paste from Markdown. The lines stay, so that messages count right.
  if (text.starts_with("```") && trimmed(text).ends_with("\n```")) {
    text.erase(text.rfind("```"));
    text.erase(0, text.find('\n'));
  }
  return text;
}

std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(line.size() + 1, text.size()));
  return line;
}

std::string with_plain_minus(std::string text) {
  for (const char* dash : {"\u2212", "\u2013", "\u2010", "\u2011"})
    text = replaced(std::move(text), dash, "-");
  return text;
}

std::string plain_number(std::string text) {
  return replaced(with_plain_minus(std::move(text)), "//", "/");
}

bool is_number(std::string_view text) { return has_number_syntax(text, input_exponent_limit); }

void reject_spreadsheet_error(std::string_view text) {
  for (const char* error : {"#DIV/0", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"}) {
    if (text.starts_with(error))
      throw InputError(quote(error) + " is a spreadsheet's error, not a number");
  }
}

std::string line_label(int line) { return fmt::format("line {}", line); }

void reject_line(int line, const std::string& cause) {
  throw InputError(line > 0 ? line_label(line) + ": " + cause : cause);
}

}  // namespace sdckit::detail
