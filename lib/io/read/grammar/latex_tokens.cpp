#include "io/read/grammar/latex.hpp"

#include <algorithm>

#include "sdckit/number/text/expression.hpp"
#include "sdckit/support/words.hpp"

namespace sdckit::detail {
namespace {

class LatexReader {
 public:
  explicit LatexReader(const Tokens& tokens) : at_(tokens) {}

  Tokens run() && {
    while (at_->kind != Kind::end) translate();
    result_.push_back(*at_);
    return std::move(result_);
  }

 private:
  /// One token, with its arguments.
  void translate() {
    require_range("the nesting of LaTeX", ++depth_, 0, nesting_limit);
    const Token& token = at_.take();
    if (token.kind == Kind::command) {
      command(token);
    } else if (token.is("^") || (token.kind == Kind::word && token.text.ends_with('_'))) {
      emit(token);
      if (at_->is("{")) group();
    } else if (in_array_ && token.is("&")) {
      emit(token, Kind::symbol, cell_++ == 0 && has_bar_ ? "|" : "&");
    } else if (!in_array_ || token.kind != Kind::line_end) {
      emit(token);
    }
    --depth_;
  }

  void command(const Token& token) {
    const std::string& name = token.text;
    if (name == "\\" || name == "cr") return end_row(token);
    if (name == "begin" || name == "end") return environment(token);
    if (is_among(name, "frac dfrac tfrac nicefrac sfrac")) return fraction(token);
    if (is_among(name, "cdot times")) return emit(token, Kind::symbol, "*");
    if (is_among(name, "dots ldots cdots vdots ddots")) return emit(token, Kind::symbol, "...");
    if (is_among(name, "hline midrule toprule bottomrule cline cmidrule")) {
      if (name.starts_with('c')) skip_argument();
      emit(token, Kind::rule, "-");
    } else if (name == "sqrt") {
      emit(token, Kind::word, name);
      group();
    } else if (is_among(name, "hat widehat tilde widetilde bar")) {
      argument();
      if (!result_.empty() && result_.back().kind == Kind::word) result_.back().text += "hat";
    } else if (is_among(name, "mbox text textrm mathrm mathbf mathit boldsymbol bm vec num")) {
      argument();
    } else if (is_among(name, "phantom hphantom vphantom hspace label caption rule noalign")) {
      while (at_->is_one_of("{[")) skip_argument();
    } else if (is_among(name, "left right")) {
      at_.take(".");
    } else if (name.size() > 1 &&
               !is_among(name, "displaystyle textstyle noindent centering quad qquad strut")) {
      emit(token, Kind::word, name);
    }
  }

  void end_row(const Token& token) {
    if (at_->is("[") && at_->is_glued()) skip_argument();
    cell_ = 0;
    emit(token, in_array_ ? Kind::symbol : Kind::line_end, in_array_ ? ";" : "");
  }

  void environment(const Token& token) {
    const std::string name = skip_argument();
    const bool has_columns =
        name.find("array") != std::string::npos || name.find("tabular") != std::string::npos;
    if (!has_columns && name.find("matrix") == std::string::npos) return;
    in_array_ = token.text == "begin";
    if (in_array_ && has_columns && at_->is("[")) skip_argument();
    const Words columns = split(in_array_ && has_columns ? skip_argument() : "", '|');
    has_bar_ = columns.size() == 2 && columns[0].size() == 2;
    cell_ = 0;
    emit(token, Kind::symbol, in_array_ ? "[" : "]");
  }

  void fraction(const Token& token) {
    emit_parenthesis(token, "(");
    if (at_->kind == Kind::number && at_->text.size() == 2) {
      const Token& digits = at_.take();
      emit(digits, Kind::number, {digits.text[0], '/', digits.text[1]});
    } else {
      group();
      emit(Token{.text = {}, .line = token.line}, Kind::symbol, "/");
      group();
    }
    emit_parenthesis(token, ")");
  }

  void group() {
    const Token& first = *at_;
    emit_parenthesis(first, "(");
    argument();
    emit_parenthesis(first, ")");
  }

  /// One token, or those in braces.
  void argument() {
    if (!at_.take("{")) return at_->kind == Kind::end ? void() : translate();
    while (at_->kind != Kind::end && !at_.take("}")) translate();
  }

  std::string skip_argument() {
    const Cursor start = at_;
    if (!at_->is_one_of("{[")) return {};
    at_.take();
    at_.leave_brackets();
    return start.text_until(at_);
  }

  void emit(const Token& token) {
    Token& copy = result_.emplace_back(token);
    // In an array '&' separates, and a space means nothing.
    if (in_array_) copy.spaces = copy.tabs = 0;
  }

  void emit(Token place, Kind kind, std::string text) {
    place.kind = kind;
    place.text = std::move(text);
    emit(place);
  }

  void emit_parenthesis(Token place, const char* text) {
    place.only_groups = true;
    if (*text == ')') place.spaces = place.tabs = 0;
    emit(place, Kind::symbol, text);
  }

  Cursor at_;
  Tokens result_;
  bool in_array_ = false;
  /// Whether a bar follows the first column.
  bool has_bar_ = false;
  int cell_ = 0;
  int depth_ = 0;
};

}  // namespace

Tokens without_latex(Tokens tokens) {
  if (std::ranges::count(tokens, Kind::command, &Token::kind) == 0) return tokens;
  return LatexReader(tokens).run();
}

}  // namespace sdckit::detail
