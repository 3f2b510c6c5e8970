// Reads numbers as NumPy, MATLAB, Julia, Fortran and spreadsheets print them. The grammar of
// tableaux would do arithmetic on exact fractions; this one must get through millions of doubles.
#include <fmt/format.h>

#include <charconv>

#include "io/read/input_text.hpp"
#include "io/read/spectrum/spectrum_files.hpp"

namespace sdckit::detail {
namespace {

bool is_ascii_letter(char c) { return (c | 0x20) >= 'a' && (c | 0x20) <= 'z'; }
bool is_in(char c, std::string_view set) { return set.find(c) != std::string_view::npos; }

/// "np.array", say. It may be empty.
std::string_view word_at(std::string_view text) {
  std::size_t size = 0;
  while (size < text.size() &&
         (is_ascii_letter(text[size]) || text[size] == '_' || (text[size] & 0x80) != 0 ||
          (size > 0 && (is_digit(text[size]) || text[size] == '.'))))
    ++size;
  return text.substr(0, size);
}

bool is_missing(std::string_view word) {
  return is_among(canonical(word),
                  "nan nanj nani inf infj infi infinity na none missing nan32 inf32 np.nan np.inf");
}

/// Where commas are decimal marks, makes them points.
void settle_commas(std::string& text) {
  bool has_inner_comma = false;
  bool has_other_separator = false;
  bool has_two_names = false;
  for (std::size_t start = 0; start < text.size();) {
    const std::size_t end = std::min(text.find('\n', start), text.size());
    const std::string_view line = trimmed(std::string_view(text).substr(start, end - start));
    start = end + 1;
    const auto first = line.find_first_not_of("\"'+-( ");
    if (first == std::string_view::npos || !is_digit(line[first])) {
      has_two_names =
          has_two_names ||
          (!has_inner_comma && line.find(',') != std::string_view::npos &&
           is_ascii_letter(line.back() == '"' && line.size() > 1 ? line.end()[-2] : line.back()));
      if (line.starts_with('[') || line.starts_with('.')) return;
      continue;
    }
    if (line.find('.') != std::string_view::npos) return;
    int commas = 0;
    for (std::size_t i = 1; i < line.size(); ++i) {
      if (is_in(line[i], "; \t") || (is_in(line[i], "+-") && is_digit(line[i - 1]))) commas = 0;
      if (line[i] != ',') continue;
      if (i + 1 == line.size() || !is_digit(line[i - 1]) || !is_digit(line[i + 1]) || ++commas > 1)
        return;
      has_inner_comma = true;
    }
    has_other_separator =
        has_other_separator || line.find_first_of("; \t\"") != std::string_view::npos;
  }
  if (!has_inner_comma || (has_two_names && !has_other_separator)) return;
  if (!has_other_separator)
    throw InputError(
        "a comma could be a decimal mark or a separator; use decimal points, or put a space after "
        "each separator");
  std::ranges::replace(text, ',', '.');
}

class Scanner {
 public:
  PrintedValues read(std::string_view text) && {
    for (std::size_t start = 0; start < text.size();) {
      const std::size_t end = std::min(text.find('\n', start), text.size());
      line_ = trimmed(text.substr(start, end - start));
      start = end + 1;
      ++line_number_;
      if (const auto mark = line_.find('#'); mark < line_.size())
        in_context(line_label(line_number_), [&] { reject_spreadsheet_error(line_.substr(mark)); });
      if (!skips_line()) read_line();
      // In nested lists, a row ends at its bracket alone.
      if (depth_ < 2) end_row();
    }
    if (depth_ + parentheses_ > 0)
      throw InputError("a bracket is not closed, so the file seems to be cut short");
    return std::move(result_);
  }

 private:
  [[noreturn]] void reject(const std::string& cause) const {
    throw InputError(line_label(line_number_) + ": " + cause);
  }

  [[noreturn]] void reject_here() const {
    reject(quote(line_.substr(0, line_.find_first_of(" ,;\t", 1))) + " is not a number");
  }

  void end_row() {
    if (row_size_ > 0) result_.rows.push_back({line_number_, std::exchange(row_size_, 0)});
  }

  char separator_of_line() const {
    return line_.find(';') < line_.size() ? ';' : (line_.find('\t') < line_.size() ? '\t' : ',');
  }

  /// Such a line is a row with a bad cell, and must not be passed over as a title.
  bool has_number_in_a_cell() const {
    return std::ranges::any_of(split(line_, separator_of_line()), is_number);
  }

  /// In a table that names both parts, any other column may hold text.
  bool skips_label() {
    const int re = column_named(result_.header, real_part_names);
    const int im = column_named(result_.header, imaginary_part_names);
    if (re < 0 || im < 0 || row_size_ == re || row_size_ == im ||
        row_size_ >= length(result_.header))
      return false;
    line_.remove_prefix(std::min(line_.find(separator_), line_.size()));
    result_.values.emplace_back();
    ++row_size_;
    return true;
  }

  /// Titles, headers and the lines that MATLAB and Julia print above their numbers.
  bool skips_line() {
    if (line_.empty()) return true;
    const std::string_view bare =
        line_.substr(std::min(line_.find_first_not_of("\"',;\t #%"), line_.size()));
    const bool is_comment = is_in(line_[0], "#%") || line_.starts_with("//");
    const std::string_view word = word_at(bare);
    if (word == "Column" || word == "Columns") result_.has_column_blocks = true;
    if (word == "Column" || word == "Columns" || (is_comment && !result_.values.empty()))
      return true;
    if (line_.ends_with('*')) {
      const std::optional<Term> factor = term();
      if (!factor || trimmed(line_) != "*") reject_here();
      factor_ = factor->value;
      return true;
    }
    if (!result_.values.empty() || depth_ + parentheses_ > 0 || (is_missing(word) && !is_comment))
      return false;
    if (const auto equals = line_.find('=');
        !is_comment && equals < line_.size() && word == trimmed(line_.substr(0, equals))) {
      // "lambda = [...]" holds the numbers, where "dt = 0.1" is a title.
      const std::string_view value = trimmed(line_.substr(equals + 1));
      if (value.find_first_of("[{") < value.size()) line_ = value;
      return line_.data() != value.data();
    }
    const bool opens_list = bare.size() > word.size() && is_in(bare[word.size()], "([{") &&
                            bare.find_first_of("0123456789", word.size()) < bare.size();
    if (!is_comment && !line_.ends_with(':') && line_ != ",0" && has_number_in_a_cell())
      return false;
    const bool is_title = is_comment || line_.ends_with(':') || line_.starts_with(">>") ||
                          line_ == ",0" ||
                          (!word.empty() && !opens_list && bare.substr(0, 3) != "..." &&
                           (word.size() == 1 || !is_in(word[1], ".0123456789")));
    if (is_title) {
      if (canonical(line_) == "n/a") reject_here();
      separator_ = separator_of_line();
      const std::string names =
          canonical(replaced(replaced(std::string(line_), "\"", ""), "#", ""));
      if (names.find(separator_) == std::string::npos) separator_ = ' ';
      result_.header = separator_ == ' ' ? split_words(names) : split(names, separator_);
      if (line_ == ",0") result_.header = {"", "value"};
    }
    return is_title;
  }

  struct Term {
    double value;
    bool is_imaginary;
  };

  /// Moves past a number with its sign and its imaginary unit, if one comes next.
  std::optional<Term> term() {
    std::string_view rest = line_;
    double sign = 1;
    for (int signs = 0; !rest.empty() && (rest[0] == ' ' || (is_in(rest[0], "+-") && ++signs < 3));
         rest.remove_prefix(1))
      sign = rest[0] == '-' ? -sign : sign;
    if (rest.empty() || !(is_digit(rest[0]) || rest[0] == '.')) {
      if (is_missing(word_at(rest))) reject(quote(word_at(rest)) + " is not a finite number");
      return std::nullopt;
    }
    double value = 0;
    auto parsed = std::from_chars(rest.data(), rest.data() + rest.size(), value);
    if (parsed.ec == std::errc::invalid_argument) return std::nullopt;
    std::size_t size = parsed.ptr - rest.data();
    // Fortran's 1.0D-3 and Julia's 1.0f-3.
    if (size + 1 < rest.size() && is_in(rest[size], "dDf") &&
        is_in(rest[size + 1], "+-0123456789")) {
      std::string copy(rest.substr(0, size + 6));
      copy[size] = 'e';
      parsed = std::from_chars(copy.data(), copy.data() + copy.size(), value);
      size = parsed.ptr - copy.data();
    }
    const std::string_view digits = rest.substr(0, size);
    if (parsed.ec != std::errc() && digits.find('-') == std::string_view::npos)
      reject(quote(digits) + " overflows double");
    rest.remove_prefix(size);
    const std::string_view after = rest.substr(rest.starts_with('*') ? 1 : 0);
    const std::string_view unit = word_at(after);
    const bool is_imaginary = !unit.empty() && is_among(unit, "j i im J I");
    if (is_imaginary) rest = after.substr(unit.size());
    if (!rest.empty() && !is_in(rest[0], " \t,;)]}\"'+-#%|*")) reject_here();
    line_ = rest;
    return Term{sign * factor_ * value, is_imaginary};
  }

  /// A real number, and a signed imaginary one after it, are one value.
  bool read_value() {
    const std::optional<Term> first = term();
    if (!first) return false;
    std::complex<double> value =
        first->is_imaginary ? std::complex(0.0, first->value) : first->value;
    result_.has_imaginary = result_.has_imaginary || first->is_imaginary;
    const std::string_view after_first = line_;
    const auto sign = line_.find_first_not_of(' ');
    if (sign < line_.size() && is_in(line_[sign], "+-")) {
      const std::optional<Term> second = term();
      if (second && second->is_imaginary && !first->is_imaginary) {
        value.imag(second->value);
        result_.has_imaginary = true;
      } else {
        line_ = after_first;
        // "1-2" and "1 - 2" are arithmetic or damage, and not two numbers.
        if (sign == 0 || line_.substr(sign + 1).starts_with(' '))
          reject(quote(line_.substr(0, 24)) + " follows a number, but is no imaginary part");
      }
    }
    require_range("the number of values", std::ssize(result_.values) + 1, 1,
                  limits::spectrum_points);
    result_.values.push_back(value);
    ++row_size_;
    return true;
  }

  /// A spreadsheet may write −1.5 as (1.5).
  void reject_number_in_parentheses() const {
    const std::size_t end = line_.find_first_not_of("0123456789.eE+-", 1);
    if (end < line_.size() && line_[end] == ')' && (is_digit(line_[1]) || line_[1] == '.'))
      reject(quote(line_.substr(0, end + 1)) +
             " could be a negative number; write it without parentheses");
  }

  void read_line() {
    if (line_.find("...") < line_.size() ||
        (line_.find('\xE2') < line_.size() &&
         (line_.find("⋮") < line_.size() || line_.find("…") < line_.size())))
      reject("the printout leaves numbers out; write them all, as numpy.savetxt or writedlm does");
    // 1 after a separator, and 2 once an empty cell has followed it.
    int gap = 0;
    while (!line_.empty() && !is_in(line_[0], "#%") && !line_.starts_with("//")) {
      const char c = line_[0];
      if (!is_in(c, " \t,;|\"'()[]{}")) {
        if (gap > 1 && row_size_ > 0) reject("a cell is empty");
        gap = 0;
        if (!read_value() && !skips_label()) skip_word();
        continue;
      }
      if (c == '(' && line_.data() != bracket_of_name_) reject_number_in_parentheses();
      line_.remove_prefix(1);
      if (is_in(c, ",;")) ++gap;
      if (is_in(c, "[{")) ++depth_;
      if (is_in(c, "()")) parentheses_ += c == '(' ? 1 : -1;
      if (c == '(') opened_at_ = row_size_;
      // Fortran writes a complex number as (re, im).
      const bool ends_pair = c == ')' && row_size_ - std::exchange(opened_at_, -3) == 2;
      if (ends_pair || is_in(c, "]}") || (c == ';' && depth_ > 0)) end_row();
      if (is_in(c, "]}")) --depth_;
      if (is_in(c, "]})")) gap = 0;
    }
    if (depth_ == 1 && row_size_ > 0) result_.is_wrapped = true;
  }

  /// The name of a type or a function before its bracket, or NumPy's "dtype=float32".
  void skip_word() {
    const std::string_view word = word_at(line_);
    const std::string_view rest = line_.substr(word.size());
    if (!word.empty() && !rest.empty() && is_in(rest[0], "([{")) {
      line_ = rest;
      bracket_of_name_ = rest.data();
    } else if (is_among(word, "dtype shape") && rest.starts_with('=')) {
      line_ = rest.substr(std::min(
          rest.starts_with("=(") ? rest.find(')') + 1 : rest.find_first_of(",)"), rest.size()));
      if (line_.size() == rest.size()) reject_here();
    } else {
      reject_here();
    }
  }

  PrintedValues result_;
  std::string_view line_;
  int line_number_ = 0;
  /// That of the header.
  char separator_ = ',';
  int row_size_ = 0;
  /// Open square brackets and braces, and open parentheses.
  int depth_ = 0;
  int parentheses_ = 0;
  /// The size of the row at the last parenthesis that opened.
  int opened_at_ = -3;
  /// The last bracket that followed a name, as in float64(1.5).
  const char* bracket_of_name_ = nullptr;
  /// MATLAB prints "1.0e+03 *" above its numbers.
  double factor_ = 1;
};

}  // namespace

int column_named(const Words& header, std::string_view names) {
  for (int j = 0; j < length(header); ++j) {
    for (const std::string& word :
         split_words(replaced(replaced(replaced(header[j], "(", " "), "-", " "), ".", " "))) {
      if (is_among(word, names)) return j;
    }
  }
  return -1;
}

PrintedValues read_printed_values(std::string text) {
  for (const char* dash : {"\u2212", "\u2013", "\u2010", "\u2011"})
    text = replaced(std::move(text), dash, "-");
  settle_commas(text);
  PrintedValues printed = Scanner().read(text);
  if (printed.values.empty()) throw InputError("it holds no numbers");
  return printed;
}

}  // namespace sdckit::detail
