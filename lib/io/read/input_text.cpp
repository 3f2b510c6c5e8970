#include "io/read/input_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <boost/locale/encoding_utf.hpp>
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

// Boost's converters need no library. iconv would, where a conda environment has GNU's iconv.h.
namespace unicode = boost::locale::conv;

/// Reads UTF-8, UTF-16 or UTF-32, by the size of `Unit`. `nullopt` when the bytes are not valid.
template <class Unit>
std::optional<std::string> from_unicode(std::string_view bytes, bool is_big_endian = false) {
  constexpr std::size_t width = sizeof(Unit);
  if (bytes.size() % width != 0) return std::nullopt;
  std::basic_string<Unit> units(bytes.size() / width, 0);
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    const std::size_t place = is_big_endian ? width - 1 - i % width : i % width;
    units[i / width] |= static_cast<Unit>((bytes[i] & 0xFFU) << 8 * place);
  }
  try {
    return unicode::utf_to_utf<char>(units, unicode::stop);
  } catch (const unicode::conversion_error&) {
    return std::nullopt;
  }
}

/// Each byte is its own code point, but for 0x80 to 0x9F. The five unused ones become NUL.
std::string from_windows_1252(std::string_view bytes) {
  constexpr auto from_0x80 = u"€\0‚ƒ„…†‡ˆ‰Š‹Œ\0Ž\0\0‘’“”•–—˜™š›œ\0žŸ"sv;
  std::u16string units;
  for (const unsigned char byte : bytes)
    units += byte >= 0x80 && byte <= 0x9F ? from_0x80[byte - 0x80] : char16_t{byte};
  return unicode::utf_to_utf<char>(units);
}

/// Finds the encoding from the byte order mark, or else from the zeros in ASCII characters.
std::optional<std::string> to_utf8(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.substr(0, 4).ends_with("\0\0\0"sv))
    return from_unicode<char32_t>(bytes);
  if (bytes.starts_with("\0\0"sv)) return from_unicode<char32_t>(bytes, true);
  if (bytes.starts_with("\xFF\xFE")) return from_unicode<char16_t>(bytes);
  if (bytes.starts_with("\xFE\xFF")) return from_unicode<char16_t>(bytes, true);
  std::array<std::size_t, 2> zeros{};
  for (std::size_t i = 0; i < bytes.size(); ++i) zeros[i % 2] += bytes[i] == '\0' ? 1 : 0;
  if (4 * std::max(zeros[0], zeros[1]) > bytes.size())
    return from_unicode<char16_t>(bytes, zeros[0] >= zeros[1]);
  if (std::optional<std::string> text = from_unicode<char>(bytes)) return text;
  return from_windows_1252(replaced(std::string(bytes), "\xEF\xBB\xBF", ""));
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
  std::optional<std::string> decoded = to_utf8(bytes);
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
