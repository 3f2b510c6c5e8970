#include "io/read/grammar/lexical.hpp"
#include "sdckit/number/text/expression.hpp"

namespace sdckit::detail {
namespace {

class LatexReader {
 public:
  explicit LatexReader(std::string_view text) : rest_(text) {}

  std::string run() && {
    while (!rest_.empty()) translate();
    return std::move(result_);
  }

 private:
  /// One character or command, with its arguments.
  void translate() {
    require_range("the nesting of LaTeX", ++depth_, 0, nesting_limit);
    const char c = rest_[0];
    rest_.remove_prefix(1);
    if (c == '\\') {
      command();
    } else if ((c == '^' || c == '_') && rest_.starts_with('{')) {
      result_ += c;
      group();
    } else if (in_array_ && c == '&') {
      result_ += cell_++ == 0 && has_bar_ ? '|' : '&';
    } else if (c == '\n') {
      result_ += in_array_ ? soft_line_end : c;
    } else if (c != '$' && !(in_array_ && c == ' ' && is_idle_space())) {
      result_ += c;
    }
    --depth_;
  }

  /// In an array '&' separates, and a space means something only between digits or letters.
  bool is_idle_space() const {
    return starts_with_any(rest_, " \\+-*/&") || result_.ends_with('-') || result_.ends_with('+');
  }

  void command() {
    const std::size_t letters =
        rest_.find_first_not_of("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ");
    const std::string name(rest_.substr(0, std::max<std::size_t>(letters, 1)));
    rest_.remove_prefix(name.size());
    if (name == "\\" || name == "cr") {
      if (rest_.starts_with('[')) skip_argument();
      cell_ = 0;
      result_ += in_array_ ? ';' : ' ';
    } else if (name == "begin" || name == "end") {
      environment(name);
    } else if (is_among(name, "frac dfrac tfrac nicefrac sfrac")) {
      result_ += '(';
      group();
      result_ += '/';
      group();
      result_ += ')';
    } else if (is_among(name, "cdot times")) {
      result_ += '*';
    } else if (is_among(name, "dots ldots cdots vdots ddots")) {
      result_ += "...";
    } else if (is_among(name, "hline midrule toprule bottomrule cline cmidrule")) {
      if (name.starts_with('c')) skip_argument();
      result_ += rule_in_list;
    } else if (name == "sqrt") {
      result_ += name;
      group();
    } else if (is_among(name, "hat widehat tilde widetilde bar")) {
      argument();
      result_ += "hat";
    } else if (is_among(name, "mbox text textrm mathrm mathbf mathit boldsymbol bm vec num")) {
      argument();
    } else if (is_among(name,
                        "phantom hphantom vphantom hspace label caption rule noalign renewcommand "
                        "setlength")) {
      while (starts_with_any(rest_, "{[")) skip_argument();
    } else if (is_among(name, "left right")) {
      // Brackets round an array would make it a list of one list.
      if (starts_with_any(rest_, ".[]") ||
          trimmed(rest_.substr(std::min<std::size_t>(1, rest_.size()))).starts_with("\\begin") ||
          trimmed(result_).ends_with(']'))
        rest_.remove_prefix(std::min<std::size_t>(1, rest_.size()));
    } else if (is_among(name, "quad qquad")) {
      result_ += ' ';
    } else if (name.size() > 1 &&
               !is_among(name, "displaystyle textstyle noindent centering strut")) {
      result_ += name;
    }
  }

  void environment(const std::string& command) {
    const std::string_view name = skip_argument();
    const bool has_columns = name.find("array") < name.size() || name.find("tabular") < name.size();
    if (command == "begin" && rest_.starts_with('[')) skip_argument();
    if (!has_columns && name.find("matrix") == std::string_view::npos) return;
    in_array_ = command == "begin";
    const Words columns = split(in_array_ && has_columns ? skip_argument() : "", '|');
    has_bar_ = columns.size() == 2 && columns[0].size() == 2;
    cell_ = 0;
    result_ += in_array_ ? '[' : ']';
  }

  void group() {
    result_ += '(';
    argument();
    result_ += ')';
  }

  /// One character or command, or those in braces.
  void argument() {
    while (take_prefix(rest_, " ")) continue;
    if (!take_prefix(rest_, "{")) return rest_.empty() ? void() : translate();
    while (!rest_.empty() && !take_prefix(rest_, "}")) translate();
  }

  std::string_view skip_argument() {
    const std::string_view argument =
        rest_.substr(0, starts_with_any(rest_, "{[") ? group_length(rest_) : 0);
    rest_.remove_prefix(argument.size());
    result_.append(std::ranges::count(argument, '\n'), soft_line_end);
    return argument;
  }

  std::string_view rest_;
  std::string result_;
  bool in_array_ = false;
  /// Whether a bar follows the first column.
  bool has_bar_ = false;
  int cell_ = 0;
  int depth_ = 0;
};

}  // namespace

std::string without_latex(std::string_view text) { return LatexReader(text).run(); }

}  // namespace sdckit::detail
