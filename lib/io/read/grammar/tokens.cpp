#include "io/read/grammar/tokens.hpp"

#include <algorithm>
#include <array>
#include <cctype>

#include "io/read/input_text.hpp"
#include "sdckit/number/text/expression.hpp"
#include "sdckit/support/words.hpp"

namespace sdckit::detail {
namespace {

bool is_letter(char c) { return (c & 0x80) != 0 || std::isalpha(c) != 0 || c == '_'; }

struct Spelling {
  std::string_view written;
  Kind kind;
  std::string_view plain;
};

/// The symbols that take more than one byte. Longer spellings come before their beginnings.
constexpr std::array<Spelling, 37> spellings{
    {{"<-", Kind::symbol, "="},     {"...", Kind::symbol, "..."},  {"…", Kind::symbol, "..."},
     {"⋮", Kind::symbol, "..."},    {"⋱", Kind::symbol, "..."},    {"::", Kind::symbol, "::"},
     {":=", Kind::symbol, "="},     {"=>", Kind::symbol, "="},     {"≈", Kind::symbol, "="},
     {"**", Kind::symbol, "^"},     {"//", Kind::symbol, "/"},     {"(/", Kind::symbol, "["},
     {"/)", Kind::symbol, "]"},     {"\u2212", Kind::symbol, "-"}, {"\u2013", Kind::symbol, "-"},
     {"\u2010", Kind::symbol, "-"}, {"\u2011", Kind::symbol, "-"}, {"×", Kind::symbol, "*"},
     {"\u2044", Kind::symbol, "/"}, {"\u22C5", Kind::symbol, "·"}, {"\u00B7", Kind::symbol, "·"},
     {"√", Kind::word, "sqrt"},     {"│", Kind::symbol, "|"},      {"┃", Kind::symbol, "|"},
     {"║", Kind::symbol, "|"},      {"┆", Kind::symbol, "|"},      {"╎", Kind::symbol, "|"},
     {"\u2223", Kind::symbol, "|"}, {"½", Kind::number, "1/2"},    {"⅓", Kind::number, "1/3"},
     {"⅔", Kind::number, "2/3"},    {"¼", Kind::number, "1/4"},    {"¾", Kind::number, "3/4"},
     {"⅙", Kind::number, "1/6"},    {"⅚", Kind::number, "5/6"},    {"⅛", Kind::number, "1/8"},
     {"⅜", Kind::number, "3/8"}}};

const Spelling* spelling_at(std::string_view text) {
  const auto* found = std::ranges::find_if(
      spellings, [&](const Spelling& s) { return text.starts_with(s.written); });
  return found == spellings.end() ? nullptr : found;
}

/// Dashes, underscores or box drawing, and the crossings and bars among them.
bool is_rule(std::string_view line) {
  bool has_stroke = false;
  while (!line.empty()) {
    const bool is_box = line.starts_with("\xE2\x94") || line.starts_with("\xE2\x95") ||
                        line.starts_with("\u2014") || line.starts_with("\u2212") ||
                        line.starts_with("\u2013");
    if (!is_box && line.substr(0, 1).find_first_of("-=_+|: \t") != 0) return false;
    const Spelling* known = spelling_at(line);
    has_stroke = has_stroke || (is_box ? known == nullptr || known->plain != "|"
                                       : line.substr(0, 1).find_first_of("-=_+") == 0);
    line.remove_prefix(std::min<std::size_t>(is_box ? 3 : 1, line.size()));
  }
  return has_stroke;
}

class Tokeniser {
 public:
  Tokeniser(std::string_view text, Comma comma)
      : rest_(text), comma_(comma), is_latex_(text.find("\\\\") != std::string_view::npos) {}

  Tokens run() && {
    for (int count = 0; !rest_.empty();) {
      const std::string_view line = rest_.substr(0, rest_.find('\n'));
      if (!trimmed(line).empty())
        require_range("the number of lines", ++count, 0, input_cell_limit / 4);
      in_context(line_label(line_), [&] { read_line(line); });
    }
    add(Kind::end, "", 0);
    return std::move(tokens_);
  }

 private:
  void read_line(std::string_view line) {
    first_ = tokens_.size();
    if (is_rule(line)) add(Kind::rule, "-", line.size());
    while (!rest_.empty() && rest_[0] != '\n') {
      if (!skip_space() && !skip_comment() && !skip_quote()) read_token();
    }
    is_continued_ = ends_in_continuation();
    if (is_continued_) tokens_.pop_back();
    if (!is_continued_ && !tokens_.empty() && tokens_.back().kind != Kind::line_end)
      add(Kind::line_end, "", 0);
    advance(std::min<std::size_t>(1, rest_.size()));
    spaces_ = is_continued_ ? 1 : 0;
    tabs_ = 0;
    in_quotes_ = false;
  }

  /// MATLAB's "..." and Fortran's '&'. Outside code they are an omission and an empty cell.
  bool ends_in_continuation() const {
    if (tokens_.size() < first_ + 2 || is_latex_) return false;
    const auto count = [&](std::string_view symbol) {
      return std::count_if(tokens_.begin() + static_cast<std::ptrdiff_t>(first_), tokens_.end(),
                           [&](const Token& token) { return token.is(symbol); });
    };
    return (tokens_.back().is("...") || (tokens_.back().is("&") && count("&") == 1)) &&
           (is_continued_ || brackets_ > 0 || count("=") > 0);
  }

  void advance(std::size_t count) {
    for (const char c : rest_.substr(0, count)) {
      if (c == '\n') ++line_;
      column_ = c == '\n' ? 0
                          : (c == '\t' ? column_ + 8 - column_ % 8
                                       : column_ + ((c & 0xC0) == 0x80 ? 0 : 1));
    }
    rest_.remove_prefix(std::min(count, rest_.size()));
  }

  void add(Kind kind, std::string text, std::size_t written) {
    require_range("the number of tokens", length(tokens_), 0, 3L * input_cell_limit);
    Token token{kind,
                std::move(text),
                line_,
                column_,
                0,
                std::exchange(spaces_, 0),
                std::exchange(tabs_, 0)};
    advance(written);
    token.end = column_;
    brackets_ += token.is_one_of("[{") ? 1 : (token.is_one_of("]}") ? -1 : 0);
    braces_ += token.is("{") ? 1 : (token.is("}") ? -1 : 0);
    tokens_.push_back(std::move(token));
  }

  /// Whether a value ends right before here.
  bool follows_value() const {
    if (spaces_ + tabs_ > 0 || tokens_.size() == first_) return false;
    return tokens_.back().kind == Kind::number || tokens_.back().is_one_of(")]");
  }

  bool skip_space() {
    const bool resumes = is_continued_ && tokens_.size() == first_ && rest_[0] == '&';
    if (!resumes && rest_.substr(0, 1).find_first_of(" \t\f\v$") != 0) return false;
    ++(rest_[0] == '\t' ? tabs_ : spaces_);
    advance(1);
    return true;
  }

  /// Whether the "//" here is Julia's, between whole numbers. No word follows that, as in a
  /// comment.
  bool is_spaced_fraction() const {
    const auto is_whole = [](std::string_view text) {
      return !text.empty() && std::ranges::all_of(text, is_digit);
    };
    const std::string_view after = trimmed(rest_.substr(2, rest_.find_first_of("\n#") - 2));
    const std::size_t size = number_length(after);
    const std::string_view more = trimmed(after.substr(size));
    if (tokens_.size() == first_ || !is_whole(after.substr(0, size)) ||
        !(is_whole(tokens_.back().text) || tokens_.back().is(")")) ||
        !(more.empty() || is_digit(more[0]) || more.find_first_of(")],;+-*|") == 0))
      return false;
    const auto line = tokens_.begin() + static_cast<std::ptrdiff_t>(first_);
    const bool is_code = brackets_ > 0 || std::any_of(line, tokens_.end(), [](const Token& token) {
                           return token.is_one_of("([=");
                         });
    // Braces are C's, in which it can only be a comment.
    if (braces_ > 0) return false;
    if (is_code || !more.empty()) return true;
    throw InputError(quote(tokens_.back().text + " // " + std::string(after)) +
                     " could be a fraction or end in a comment; write / or #");
  }

  bool skip_comment() {
    if (rest_.starts_with("/*")) {
      const std::size_t end = rest_.find("*/", 2);
      if (end == std::string_view::npos) throw InputError("a comment is never closed");
      advance(end + 2);
      return ++spaces_ > 0;
    }
    // After a value, '%' is a percentage and "//" is Julia's fraction.
    const bool is_operator = follows_value() && !tokens_.back().is("]");
    const bool is_marked =
        !is_operator && (rest_[0] == '%' || (rest_.starts_with("//") && !is_spaced_fraction()));
    if (rest_[0] != '#' && rest_[0] != '!' && !is_marked) return false;
    reject_spreadsheet_error(rest_);
    advance(std::min(rest_.find('\n'), rest_.size()));
    return true;
  }

  /// An apostrophe that opens or closes nothing is a prime.
  bool skip_quote() {
    const bool is_prime = rest_[0] == '\'' && !in_quotes_ && spaces_ + tabs_ == 0 &&
                          tokens_.size() > first_ &&
                          (tokens_.back().kind == Kind::word || tokens_.back().is_one_of(")]"));
    if (is_prime || (rest_[0] != '"' && rest_[0] != '\'')) return false;
    if (rest_[0] == '\'') in_quotes_ = !in_quotes_;
    advance(1);
    return ++spaces_ > 0;
  }

  void read_token() {
    if (const Spelling* known = spelling_at(rest_); known != nullptr && !rest_.starts_with("(/*"))
      return add(known->kind, std::string(known->plain), known->written.size());
    if (read_number()) return;
    const bool is_command = rest_[0] == '\\' && rest_.size() > 1 && rest_[1] != '\n';
    std::size_t size = 1;
    if (is_command) {
      while (size < rest_.size() && (rest_[size] & 0x80) == 0 && std::isalpha(rest_[size]) != 0)
        ++size;
      size = std::max<std::size_t>(size, (rest_[1] & 0x80) == 0 ? 2 : 1);
      return add(Kind::command, std::string(rest_.substr(1, size - 1)), size);
    }
    if (!is_letter(rest_[0])) return add(Kind::symbol, std::string(1, rest_[0]), 1);
    while (const std::size_t more = word_part(rest_.substr(size))) size += more;
    add(Kind::word, replaced(replaced(std::string(rest_.substr(0, size)), "->", "."), "%", "."),
        size);
  }

  /// The length of what continues a word. A member follows ".", "->" or Fortran's "%".
  static std::size_t word_part(std::string_view text) {
    const std::size_t link =
        text.starts_with("->") ? 2 : (text.starts_with('.') || text.starts_with('%') ? 1 : 0);
    if (link >= text.size() || spelling_at(text.substr(link)) != nullptr) return 0;
    return is_letter(text[link]) || is_digit(text[link]) ? link + 1 : 0;
  }

  bool read_number() {
    std::size_t size = number_length(rest_);
    if (size == 0) return false;
    if (rest_.substr(size - 1).starts_with("...")) --size;
    std::string text(rest_.substr(0, size));
    if (comma_ == Comma::is_decimal && rest_.substr(size).starts_with(',') &&
        text.find('.') == std::string::npos) {
      const std::string_view fraction =
          rest_.substr(size + 1, number_length(rest_.substr(size + 1)));
      text += "." + std::string(fraction);
      size += 1 + fraction.size();
    }
    is_number(text);  // It enforces the limits.
    require_range("the number of values", ++numbers_, 0, input_cell_limit);
    add(Kind::number, text, size + suffix_length(rest_.substr(size), text));
    return true;
  }

  /// The length of a suffix: C's "f" or "L", or Fortran's kind.
  static std::size_t suffix_length(std::string_view text, const std::string& number) {
    std::size_t size = 0;
    while (size < text.size() && (text[size] & 0x80) == 0 &&
           (is_letter(text[size]) || is_digit(text[size])))
      ++size;
    if (size == 0 || (text[0] == '_' && size > 1 && (!is_digit(text[1]) || size <= 3))) return size;
    const bool is_real = number.find_first_of(".eEpP") != std::string::npos;
    const std::string_view suffix = text.substr(0, size);
    return is_real && (suffix == "f0" || (size == 1 && suffix.find_first_of("fFlL") == 0)) ? size
                                                                                           : 0;
  }

  std::string_view rest_;
  Comma comma_;
  bool is_latex_;
  Tokens tokens_;
  /// The first token of this line.
  std::size_t first_ = 0;
  int line_ = 1;
  int column_ = 0;
  int spaces_ = 0;
  int tabs_ = 0;
  int brackets_ = 0;
  int braces_ = 0;
  int numbers_ = 0;
  bool in_quotes_ = false;
  bool is_continued_ = false;
};

struct CommaUse {
  bool is_between_digits = false;
  bool may_be_decimal = true;
  bool must_be_decimal = false;
  /// As np.array is. In code, a comma is a decimal mark only if nothing else can be read.
  bool has_qualified_name = false;

  void add_line(Tokens::const_iterator first, Tokens::const_iterator last) {
    std::ptrdiff_t digits_over_letters = 0;
    for (auto token = first; token != last; ++token) {
      digits_over_letters += std::ranges::count_if(token->text, is_digit) -
                             std::ranges::count_if(token->text, is_letter);
    }
    const auto has = [&](auto test) { return std::any_of(first, last, test); };
    const bool is_call = has([](const Token& t) {
                           return t.kind == Kind::word && t.text.find('.') != std::string::npos;
                         }) &&
                         has([](const Token& t) { return t.is("["); });
    has_qualified_name = has_qualified_name || is_call;
    if ((digits_over_letters < 0 && !is_call) ||
        !has([](const Token& t) { return t.kind == Kind::number; }))
      return;
    for (auto token = first; token != last; ++token) {
      if (token->text.find('.') != std::string::npos && !(is_call && token->kind == Kind::word))
        may_be_decimal = false;
      if (!token->is(",")) continue;
      const bool is_inside = token != first && token->is_glued() && token[1].is_glued() &&
                             token[-1].kind == Kind::number && token[1].kind == Kind::number;
      // Neither a fraction nor an index has a decimal mark.
      const bool is_whole =
          is_inside && (token[2].is("/") || (token - first > 1 && token[-2].is("/")) ||
                        (token[2].is_one_of(")]") && token[3].is("=")));
      is_between_digits = is_between_digits || is_inside;
      may_be_decimal = may_be_decimal && is_inside && !is_whole;
    }
    const bool has_other_separator =
        std::any_of(first + 1, last, [](const Token& t) { return t.is(";") || !t.is_glued(); });
    must_be_decimal =
        must_be_decimal || (has_other_separator && has([](const Token& t) { return t.is(","); }) &&
                            !has([](const Token& t) { return t.is_one_of("[="); }));
  }
};

}  // namespace

std::string without_comment_margin(std::string text) {
  const Words lines = split(text, '\n');
  const auto is_starred = [](const std::string& line) {
    return line.starts_with("* ") || line == "*";
  };
  const auto is_frame = [](const std::string& line) {
    return line.starts_with("/*") || line.starts_with("*/");
  };
  if (std::ranges::count_if(lines, is_starred) < 2 ||
      std::ranges::any_of(lines,
                          [&](const std::string& line) {
                            return !is_starred(line) && !is_frame(line) && !line.empty() &&
                                   !is_letter(line[0]);
                          }) ||
      std::ranges::any_of(lines, [&](const std::string& line) {
        return !is_starred(line) && line.find('=') != std::string::npos;
      }))
    return text;
  // Spaces take their place, so that the columns stay aligned.
  for (std::size_t start = 0; start < text.size();) {
    const std::size_t end = std::min(text.find('\n', start), text.size());
    for (std::size_t i = std::min(text.find_first_not_of(" \t", start), end);
         i < end && (text[i] == '*' || text[i] == '/'); ++i)
      text[i] = ' ';
    start = end + 1;
  }
  return text;
}

Tokens tokenise(std::string_view text, Comma comma) { return Tokeniser(text, comma).run(); }

std::vector<Comma> comma_readings(const Tokens& tokens) {
  CommaUse use;
  for (auto first = tokens.begin(); first != tokens.end();) {
    const auto last =
        std::find_if(first, tokens.end(), [](const Token& t) { return t.ends_line(); });
    use.add_line(first, last);
    first = last + 1;
  }
  if (!use.is_between_digits || !use.may_be_decimal) return {Comma::separates};
  if (use.has_qualified_name) return {Comma::separates, Comma::is_decimal};
  if (use.must_be_decimal) return {Comma::is_decimal};
  return {Comma::is_decimal, Comma::separates};
}

void Cursor::skip_line_ends() {
  while (at_->kind == Kind::line_end) take();
}

bool Cursor::leave_brackets(int depth) {
  while (depth > 0 && at_->kind != Kind::end) depth += take().nesting();
  return depth == 0;
}

std::string Cursor::text_until(Cursor end) const {
  std::string text;
  for (const Token* token = at_; token != end.at_; ++token)
    text += (token == at_ || token->is_glued() ? "" : " ") + token->text;
  return text;
}

}  // namespace sdckit::detail
