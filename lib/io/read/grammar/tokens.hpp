// The first step of reading numbers: text to tokens, without comments and quotes.
#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace sdckit::detail {

struct Token {
  /// A `rule` is a horizontal line, and a `command` is LaTeX's.
  enum class Kind { number, word, symbol, rule, command, line_end, end };

  Kind kind = Kind::end;
  /// Numbers have a decimal point and no sign or suffix. A symbol is in its ASCII form, and a word
  /// keeps its qualifiers, as in "np.sqrt".
  std::string text;
  int line = 0;
  /// Its first column on the screen, and the one after its last.
  int begin = 0;
  int end = 0;
  /// The white space before it.
  int spaces = 0;
  int tabs = 0;
  /// For a parenthesis that stands for LaTeX's brace.
  bool only_groups = false;

  bool is(std::string_view symbol) const { return kind == Kind::symbol && text == symbol; }
  /// `symbols` are single characters.
  bool is_one_of(std::string_view symbols) const {
    return kind == Kind::symbol && text.size() == 1 &&
           symbols.find(text[0]) != std::string_view::npos;
  }
  /// 1 for a bracket that opens, and -1 for one that closes.
  int nesting() const { return is_one_of("([{") ? 1 : (is_one_of(")]}") ? -1 : 0); }
  bool ends_line() const { return kind == Kind::line_end || kind == Kind::end; }
  bool is_glued() const { return spaces + tabs == 0; }
};

using Kind = Token::Kind;

/// The last is of kind `end`.
using Tokens = std::vector<Token>;

enum class Comma { separates, is_decimal };

/// For a text that is one comment of C with a star before each line: that text without them.
std::string without_comment_margin(std::string text);

/// Throws InputError for a spreadsheet's error value, and LimitError.
Tokens tokenise(std::string_view text, Comma comma);

/// The readings that the punctuation allows, the likelier first. If that is
/// Comma::separates, the other counts only when it fails. "0,5" allows both. The tokens must
/// have been made with Comma::separates.
std::vector<Comma> comma_readings(const Tokens& tokens);

/// A place in the tokens. Copying it is the way to look ahead and to go back.
class Cursor {
 public:
  explicit Cursor(const Tokens& tokens) : at_(tokens.data()) {}

  const Token& operator*() const { return *at_; }
  const Token* operator->() const { return at_; }
  /// Stays on the end.
  Cursor next() const { return Cursor(at_->kind == Token::Kind::end ? at_ : at_ + 1); }
  const Token& take() { return *std::exchange(*this, next()); }
  bool take(std::string_view symbol) { return at_->is(symbol) && (take(), true); }
  void skip_line_ends();
  /// Moves past the bracket that closes `depth` open ones. False when the text ends first.
  bool leave_brackets(int depth = 1);
  /// The tokens from here up to `end`, much as they were written.
  std::string text_until(Cursor end) const;
  /// The column after the token before this one.
  int previous_end() const { return (at_ - 1)->end; }
  bool operator==(const Cursor&) const = default;

 private:
  explicit Cursor(const Token* at) : at_(at) {}

  const Token* at_;
};

}  // namespace sdckit::detail
