#include "sdckit/input/number_rows.hpp"

#include <algorithm>
#include <functional>
#include <utility>

#include "sdckit/input/input_text.hpp"

namespace sdckit::detail {
namespace {

constexpr auto npos = std::string_view::npos;
constexpr std::string_view punctuation = " \t,;|&\"'()[]{}";

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_letter(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c & 0x80) != 0;
}
bool is_among(const std::string& word, std::string_view list) {
  return std::ranges::count(split_words(list), word) > 0;
}

/// Without its comment, and without the words that NumPy and Julia print around numbers.
std::string bare_line(std::string_view line) {
  const auto comment = std::min(line.find_first_of("#!"), line.size());
  for (const char* error : {"#DIV/0", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"}) {
    if (line.substr(comment).starts_with(error))
      throw InputError(quote(error) + " is a spreadsheet's error, not a number");
  }
  line = line.substr(0, comment);
  // After a digit, '%' is a percentage and "//" is Julia's fraction.
  for (const std::string_view marker : {"%", "//"}) {
    auto at = line.find(marker);
    while (at != npos && at > 0 && is_digit(line[at - 1])) at = line.find(marker, at + 1);
    line = line.substr(0, at);
  }
  std::string text = plain_number(std::string(line.substr(0, line.find("dtype="))));
  if (text.find_first_of("([") != npos) {
    for (const char* wrapper : {"np.float64", "np.float32", "np.longdouble", "np.array",
                                "numpy.array", "array", "mpf", "Float64", "BigFloat"}) {
      for (const char* bracket : {"(", "["})
        text =
            replaced(std::move(text), std::string(wrapper) + bracket, std::string(bracket) + " ");
    }
  }
  for (const char* zero : {"\u22C5", "\u00B7"}) text = replaced(std::move(text), zero, " 0 ");
  return text;
}

void for_each_line(std::string_view text,
                   const std::function<void(int, const std::string&)>& visit) {
  int count = 0;
  for (int line = 1; !text.empty(); ++line) {
    const std::size_t end = std::min(text.find('\n'), text.size());
    if (!trimmed(text.substr(0, end)).empty()) {
      require_range("the number of lines", ++count, 0, input_cell_limit / 4);
      in_context(line_label(line), [&] { visit(line, bare_line(text.substr(0, end))); });
    }
    text.remove_prefix(std::min(end + 1, text.size()));
  }
}

Words tokens_of(std::string text, Comma comma) {
  for (char& c : text) {
    if (c == ',' && comma == Comma::is_decimal) c = '.';
    if (!is_digit(c) && punctuation.find(c) != npos) c = ' ';
  }
  return split_words(text);
}

/// Text, as opposed to a number, a damaged number or a missing one.
bool is_word(const std::string& token) {
  const auto point = token.find('.');
  return is_letter(token[0]) && (point != 1 || token.size() < 3 || !is_digit(token[2])) &&
         !is_among(canonical(token),
                   "nan inf infinity na n/a null none missing nothing \u221E \u2026 \u22EE \u22F1");
}

bool is_whole(const std::string& token) { return std::ranges::all_of(token, is_digit); }

/// A title or a header. A line of data with one damaged entry must not pass as one.
bool is_text(const Words& tokens) {
  const auto words = std::ranges::count_if(tokens, is_word);
  const auto numbers = std::ranges::count_if(tokens, is_number);
  if (words == 0) return false;
  if (!is_number(tokens[0]))
    return numbers < words + (std::ranges::any_of(tokens, is_whole) ? 1 : 0) || numbers == 0;
  return is_whole(tokens[0]) && words >= numbers;
}

class RowReader {
 public:
  explicit RowReader(Comma comma) : comma_(comma) {}

  NumberRows finish() && {
    if (depth_ > 0) throw InputError(line_label(opened_at_) + ": a bracket is never closed");
    end_row();
    if (result_.rows.empty()) throw InputError("it holds no numbers");
    return std::move(result_);
  }

  void read(int line, std::string text) {
    line_ = line;
    if (text.find_first_not_of("-=+_| \t") == npos) return;
    require_range("the length of a line", length(text), 0, 8L * input_cell_limit);
    if (depth_ == 0) {
      // The start of a long line shows what it is.
      const auto cut = std::min(text.find_first_of(" \t,;", 1000), text.size());
      std::string head = text.substr(0, cut);
      if (!take_label(head)) return;
      text.replace(0, cut, head);
    }
    if (depth_ == 0 && text.find_first_of("[{") == npos) require_plain_cells(text);
    const auto bar = text.find('|');
    row_.has_bar = bar != npos && tokens_of(text.substr(0, bar), comma_).size() == 1 &&
                   !tokens_of(text.substr(bar), comma_).empty();
    // Brackets delimit rows, and inside them so does Julia's semicolon.
    for (std::size_t start = 0; start <= text.size();) {
      const auto end =
          std::min(text.find_first_of(depth_ > 0 ? "[]{};" : "[]{}", start), text.size());
      add_numbers(text.substr(start, end - start));
      if (end < text.size()) take_bracket(text[end]);
      start = end + 1;
    }
    // NumPy wraps the long rows of a matrix.
    if (depth_ < 2) end_row();
  }

 private:
  /// Removes a leading name. Returns false when the line holds no data.
  bool take_label(std::string& text) {
    const auto mark = text.find_last_of(":=");
    const Words after = tokens_of(text.substr(mark + 1), comma_);
    const Words tokens = tokens_of(text, comma_);
    if (tokens.empty()) return true;
    const bool has_data = !after.empty() && std::ranges::none_of(after, is_word) &&
                          (after.size() > 1 || !is_whole(after[0]));
    const bool opens_list = after.empty() && text.find_first_of("[{", mark) != npos;
    const Words name = tokens_of(text.substr(0, text.find_first_of(":=")), comma_);
    // A longer name makes the line a sentence.
    const bool is_name = !name.empty() && name.size() <= 2 && is_word(name[0]);
    if (mark != npos && is_name && (has_data || opens_list)) {
      label_ = canonical(name[0]);
      text.erase(0, mark + 1);
      return true;
    }
    const std::string first = canonical(tokens[0]);
    const std::string stem = first.substr(0, first.find_last_not_of("-0123456789") + 1);
    const bool is_known =
        is_among(stem, "a b c d t x k tau \u03C4 node nodes diag diagonal qdelta weights");
    if (is_known && tokens.size() > 1 && std::all_of(tokens.begin() + 1, tokens.end(), is_number)) {
      label_ = stem;
      text.erase(0, text.find(tokens[0]) + tokens[0].size());
      return true;
    }
    // Julia's "4-element Vector{Float64}:" ends in a colon, as section names do.
    const bool names_section =
        trimmed(text).ends_with(':') || ((is_known || stem == "sweep") && is_text(tokens));
    if (!names_section && !(result_.rows.empty() && is_text(tokens))) return true;
    label_ = tokens.size() == 1 ? replaced(first, ":", "") : "";
    if (result_.rows.empty())
      result_.header = split_words(canonical(join(tokens_of(text, Comma::separates), " ")));
    return false;
  }

  /// Empty cells at the ends of a row are padding. One between two numbers is a missing value.
  void require_plain_cells(const std::string& text) const {
    if (comma_ == Comma::separates && text.find(',') != npos &&
        text.find(';') < text.find_last_of("0123456789")) {
      throw InputError(
          "it mixes commas and semicolons; with decimal commas, no number may have a decimal "
          "point");
    }
    for (const char separator : {';', comma_ == Comma::separates ? ',' : ';'}) {
      const Words cells = split(text, separator);
      const auto is_filled = [](const std::string& cell) {
        return cell.find_first_not_of(punctuation) != npos;
      };
      const auto gap =
          std::find_if_not(std::ranges::find_if(cells, is_filled), cells.end(), is_filled);
      if (std::any_of(gap, cells.end(), is_filled)) {
        throw InputError("cell " + std::to_string(gap - cells.begin() + 1) + " is empty");
      }
    }
  }

  void add_numbers(const std::string& text) {
    for (auto open = text.find('('); open != npos; open = text.find('(', open + 1)) {
      const auto end = text.find_first_not_of(
          comma_ == Comma::is_decimal ? "0123456789," : "0123456789.", open + 1);
      if (end != npos && end > open + 1 && text[end] == ')')
        throw InputError(quote(text.substr(open, end - open + 1)) +
                         " could be a negative number; write it without parentheses");
    }
    for (std::string& token : tokens_of(text, comma_)) {
      if (!is_number(token)) {
        const bool is_ellipsis = is_among(token, "... \u2026 \u22EE \u22F1");
        throw InputError(quote(token) + (is_ellipsis ? " shows that the printout leaves numbers out"
                                                     : " is not a finite number"));
      }
      require_range("the number of values", ++count_, 0, input_cell_limit);
      if (row_.numbers.empty()) row_.line = line_;
      row_.numbers.push_back(std::move(token));
    }
  }

  void take_bracket(char c) {
    end_row();
    if (c == ';') return;
    if (depth_ == 0) opened_at_ = line_;
    depth_ += c == '[' || c == '{' ? 1 : -1;
    if (depth_ < 0) throw InputError("a bracket is closed that was never opened");
    require_range("the nesting of brackets", depth_, 0, input_nesting_limit);
  }

  void end_row() {
    if (row_.numbers.empty()) return;
    row_.label = label_;
    result_.rows.push_back(std::exchange(row_, {}));
  }

  Comma comma_;
  NumberRows result_;
  NumberRow row_;
  std::string label_;
  int line_ = 0;
  int depth_ = 0;
  int opened_at_ = 0;
  int count_ = 0;
};

}  // namespace

std::vector<Comma> comma_readings(std::string_view text) {
  bool has_comma = false;
  bool may_be_decimal = true;
  bool must_be_decimal = false;
  for_each_line(text, [&](int /*line*/, const std::string& line) {
    if (line.find_first_of("0123456789") == npos ||
        std::ranges::count_if(line, is_letter) > std::ranges::count_if(line, is_digit))
      return;
    for (auto at = line.find(','); at != npos; at = line.find(',', at + 1)) {
      const bool is_inside = at > 0 && is_digit(line[at - 1]) && is_digit(line[at + 1]);
      has_comma = has_comma || is_inside;
      may_be_decimal = may_be_decimal && is_inside;
    }
    const bool has_other_separator = line.find('[') == npos && (line.find_first_of(";\t") != npos ||
                                                                trimmed(line).find(' ') != npos);
    must_be_decimal = must_be_decimal ||
                      (has_other_separator && line.find(',') != npos && line.find('=') == npos);
    may_be_decimal = may_be_decimal && line.find('.') == npos;
  });
  if (!has_comma || !may_be_decimal) return {Comma::separates};
  if (must_be_decimal) return {Comma::is_decimal};
  return {Comma::is_decimal, Comma::separates};
}

NumberRows read_number_rows(std::string_view text, Comma comma) {
  RowReader reader(comma);
  for_each_line(text, [&](int line, const std::string& bare) { reader.read(line, bare); });
  return std::move(reader).finish();
}

}  // namespace sdckit::detail
