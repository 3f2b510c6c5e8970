#include "io/read/input_text.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <optional>
#include <system_error>

#include "sdckit/limits.hpp"
#include "sdckit/number/parse.hpp"
#include "sdckit/support/words.hpp"

namespace sdckit::detail {
namespace {

using namespace std::string_view_literals;

/// `nullopt` when the bytes are not valid in that encoding.
std::optional<std::string> to_utf8(std::string bytes, const char* encoding) {
  const std::unique_ptr<void, int (*)(iconv_t)> converter(iconv_open("UTF-8", encoding),
                                                          iconv_close);
  std::string text(3 * bytes.size(), '\0');
  char* in = bytes.data();
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  iconv(converter.get(), &in, &in_left, &out, &out_left);
  if (in_left != 0) return std::nullopt;
  text.resize(text.size() - out_left);
  return text;
}

const char* detect_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.substr(0, 4).ends_with("\0\0\0"sv))
    return "UTF-32LE";
  if (bytes.starts_with("\0\0"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
  // Without a mark, the high bytes of UTF-16's ASCII characters give it away.
  std::array<std::size_t, 2> zeros{};
  for (std::size_t i = 0; i < bytes.size(); ++i) zeros[i % 2] += bytes[i] == '\0' ? 1 : 0;
  if (4 * std::max(zeros[0], zeros[1]) > bytes.size())
    return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
  return "UTF-8";
}

}  // namespace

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
  const std::string_view encoding = detect_encoding(bytes);
  std::optional<std::string> decoded = to_utf8(std::string(bytes), encoding.data());
  if (!decoded && encoding == "UTF-8")
    decoded = to_utf8(replaced(std::string(bytes), "\xEF\xBB\xBF", ""), "WINDOWS-1252");
  if (!decoded || decoded->find('\0') != std::string::npos)
    throw InputError("this is not text in UTF-8, UTF-16 or Windows-1252");
  std::string text = replaced(replaced(std::move(*decoded), "\r\r\n", "\n"), "\r\n", "\n");
  std::ranges::replace(text, '\r', '\n');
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

std::string plain_number(std::string text) {
  for (const char* dash : {"\u2212", "\u2013", "\u2010", "\u2011"})
    text = replaced(std::move(text), dash, "-");
  return replaced(std::move(text), "//", "/");
}

bool is_number(std::string_view text) {
  // A million numbers with larger exponents would not fit into memory as fractions.
  constexpr int exponent_limit = 999;
  return has_number_syntax(text, exponent_limit);
}

void reject_spreadsheet_error(std::string_view text) {
  for (const char* error : {"#DIV/0", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"}) {
    if (text.starts_with(error))
      throw InputError(quote(error) + " is a spreadsheet's error, not a number");
  }
}

std::string line_label(int line) { return fmt::format("line {}", line); }

}  // namespace sdckit::detail
