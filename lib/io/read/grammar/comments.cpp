// Takes out of a text what is no part of its layout.
#include <algorithm>
#include <array>
#include <cctype>

#include "io/read/grammar/lexical.hpp"
#include "io/read/titles.hpp"

namespace sdckit::detail {
namespace {

/// Each sign before its plain form.
constexpr std::string_view unicode_signs =
    "… ... ⋮ ... ⋱ ... ≈ = × * \u2044 / \u00B7 ⋅ ⋅10^ *10^ ∞ inf │ | ┃ | ║ | ┆ | ╎ | \u2223 |";

/// Those of Fortran, R, Pascal, Julia and Octave, at the same length.
constexpr std::array<std::pair<std::string_view, std::string_view>, 6> code_signs{
    {{"(/", "[ "}, {"/)", " ]"}, {"<-", " ="}, {":=", " ="}, {"=>", " ="}, {"-> ", "   "}}};

bool is_one_comment(std::string_view text) {
  int starred = 0;
  while (!text.empty()) {
    const std::string_view line = trimmed(take_line(text));
    starred += line.starts_with("* ") || line == "*" ? 1 : 0;
    if (!line.empty() && !starts_with_any(line, "*/") &&
        (!is_title(line) || line.find('=') < line.size()))
      return false;
  }
  return starred > 1;
}

class CommentRemover {
 public:
  CommentRemover(std::string text, Scalars scalars)
      : text_(std::move(text)),
        may_continue_(scalars == Scalars::real && text_.find("\\\\") > text_.size()) {}

  std::string run() && {
    try {
      const auto is_plain = [](char c) { return is_digit(c) || c == '.' || c == ' ' || c == 'e'; };
      for (; (at_ = std::ranges::find_if_not(rest(), is_plain) - text_.data()) < text_.size();
           ++at_)
        read_sign(text_[at_]);
    } catch (const InputError& error) {
      const std::string_view before(text_.data(), at_);
      reject_line(1 + static_cast<int>(std::ranges::count(before, '\n') +
                                       std::ranges::count(before, soft_line_end)),
                  error.what());
    }
    return std::move(text_);
  }

 private:
  std::string_view rest() const { return std::string_view(text_).substr(at_); }
  std::string_view line_so_far() const {
    return std::string_view(text_).substr(line_start_, at_ - line_start_);
  }

  bool follows_value() const {
    return at_ > 0 &&
           (std::isalnum(static_cast<unsigned char>(text_[at_ - 1])) != 0 || text_[at_ - 1] == ')');
  }

  /// Keeps the ends of lines.
  void blank(std::size_t count) {
    for (std::size_t i = at_; i < text_.size() && i - at_ < count; ++i) {
      if (text_[i] != '\n') text_[i] = ' ';
    }
  }

  void read_sign(char c) {
    if (c == '\n') return end_line();
    if (c == ',' || c == '+' || (c == '-' && !rest().starts_with("->"))) return;

    if (c == '"') return remove_quotes();
    if (c == '\'') {
      // An apostrophe that opens or closes nothing is a prime.
      const bool is_prime = !in_quotes_ && (follows_value() || ends_with_any(line_so_far(), "]."));
      in_quotes_ = !in_quotes_ && !is_prime;
      return blank(is_prime ? 0 : 1);
    }
    if (c == '/' && rest().starts_with("/*")) {
      if (rest().find("*/", 2) == std::string_view::npos)
        throw InputError("a comment is never closed");
      return blank(rest().find("*/", 2) + 2);
    }
    // After a value, '%' is a percentage or Fortran's member, and "//" is Julia's fraction.
    if (c == '#' || c == '!' ||
        ((c == '%' || rest().starts_with("//")) && !follows_value() &&
         (c == '%' || !is_spaced_fraction()))) {
      reject_spreadsheet_error(rest());
      return blank(rest().find('\n'));
    }
    for (const auto& [written, plain] : code_signs) {
      if (c == written[0] && rest().starts_with(written) && !rest().starts_with("(/*"))
        text_.replace(at_, plain.size(), plain);
    }
    if (c == '$') blank(1);
    if (starts_with_any(rest(), "[]")) brackets_ += text_[at_] == '[' ? 1 : -1;
    if (c == '{' || c == '}') braces_ += c == '{' ? 1 : -1;
  }

  /// Separators and marks of comments mean nothing in a quoted text.
  void remove_quotes() {
    const std::size_t end = rest().find_first_of("\"\n", 1);
    blank(1);
    if (end == std::string_view::npos || text_[at_ + end] == '\n') return;
    text_[at_ + end] = ' ';
    if (!is_word(rest().substr(1, end - 1))) return;
    for (std::size_t i = at_; i < at_ + end; ++i) {
      if (is_any(text_[i], ",;|&#%!'")) text_[i] = ' ';
    }
  }

  /// Whether the "//" here is Julia's, between whole numbers. No word follows that, as in a
  /// comment.
  bool is_spaced_fraction() const {
    const std::string_view before = trimmed(line_so_far());
    const std::string_view after = trimmed(rest().substr(2, rest().find_first_of("\n#") - 2));
    const std::string_view top = before.substr(before.find_last_not_of("0123456789.") + 1);
    const std::string_view bottom = after.substr(0, after.find_first_not_of("0123456789"));
    const std::string_view more = trimmed(after.substr(bottom.size()));
    // Braces are C's, in which it can only be a comment.
    if (braces_ > 0 || bottom.empty() || !(is_whole(top) || before.ends_with(')')) ||
        !(more.empty() || starts_with_any(more, "0123456789)],;+-*|")))
      return false;
    if (!more.empty() || brackets_ > 0 || has_any(before, "([=")) return true;
    throw InputError(quote(std::string(top) + " // " + std::string(bottom)) +
                     " could be a fraction or end in a comment; write / or #");
  }

  /// MATLAB's "..." and Fortran's '&' continue code. Elsewhere they are an omission and a cell.
  void end_line() {
    const std::string_view line = may_continue_ ? trimmed(line_so_far()) : "";
    const bool has_mark = (line.ends_with("...") && line != "...") ||
                          (line.ends_with('&') && line.find('&', 1) == line.size() - 1);
    const bool was_continued = is_continued_;
    is_continued_ =
        has_mark && (was_continued || brackets_ + braces_ > 0 || line.find('=') < line.size());
    const std::size_t first = line.empty() ? at_ : line.data() - text_.data();
    if (was_continued && line.starts_with('&')) text_[first] = ' ';
    if (is_continued_) {
      const std::size_t size = line.ends_with('&') ? 1 : 3;
      text_.replace(first + line.size() - size, size, size, ' ');
      text_[at_] = soft_line_end;
    }
    line_start_ = at_ + 1;
    in_quotes_ = false;
  }

  std::string text_;
  /// In a long printout, "..." leaves numbers out, and in LaTeX '&' ends a cell.
  bool may_continue_;
  std::size_t at_ = 0;
  std::size_t line_start_ = 0;
  int brackets_ = 0;
  int braces_ = 0;
  bool in_quotes_ = false;
  bool is_continued_ = false;
};

}  // namespace

std::string with_plain_signs(std::string text) {
  // Each of those signs starts with one of these bytes.
  if (has_any(text, "\xC2\xC3\xE2")) {
    text = with_plain_minus(std::move(text));
    const Words signs = split_words(unicode_signs);
    for (int i = 0; i < length(signs); i += 2)
      text = replaced(std::move(text), signs[i], signs[i + 1]);
    text = replaced(std::move(text), "⋅ 10^", "* 10^");
  }
  if (!is_one_comment(text)) return text;
  for (std::size_t start = 0; start < text.size();
       start = std::min(text.find('\n', start), text.size()) + 1) {
    for (std::size_t i = text.find_first_not_of(" \t", start);
         i < text.size() && (text[i] == '*' || text[i] == '/'); ++i)
      text[i] = ' ';
  }
  return text;
}

std::string without_comments(std::string text, Scalars scalars) {
  return CommentRemover(std::move(text), scalars).run();
}

}  // namespace sdckit::detail
