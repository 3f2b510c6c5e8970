#include "io/read/delimited.hpp"

#include <algorithm>

#include "io/read/input_text.hpp"

namespace sdckit::detail {
namespace {

class CellScanner {
 public:
  CellScanner(std::string_view text, int line, char delimiter)
      : text_(text), line_(line), delimiter_(delimiter) {}

  bool at_end() const { return text_.empty(); }

  /// No cells for a comment. A quoted cell may span lines.
  TextRow row() {
    TextRow result{line_label(line_), {}};
    skip_blanks();
    if (text_.starts_with('#') && !trimmed(text_.substr(1, 1)).starts_with(delimiter_))
      take_until("\n");
    while (!text_.empty() && text_[0] != '\n') {
      result.cells.push_back(cell(result));
      require_range("the number of cells", ++cells_, 0, input_cell_limit);
      if (delimiter_ != ' ' && text_.starts_with(delimiter_)) text_.remove_prefix(1);
      skip_blanks();
    }
    if (!text_.empty()) text_.remove_prefix(1);
    ++line_;
    while (!result.cells.empty() && result.cells.back().empty()) result.cells.pop_back();
    return result;
  }

 private:
  void skip_blanks() {
    text_.remove_prefix(
        std::min(text_.find_first_not_of(delimiter_ == '\t' ? " " : " \t"), text_.size()));
  }

  std::string_view take_until(std::string_view stops) {
    const std::string_view taken = text_.substr(0, text_.find_first_of(stops));
    text_.remove_prefix(taken.size());
    return taken;
  }

  std::string cell(const TextRow& row) {
    const std::string stops{delimiter_, '\n'};
    if (!text_.starts_with('"')) return std::string(trimmed(take_until(stops)));
    std::string content;
    for (bool is_first = true; text_.starts_with('"'); is_first = false) {
      if (!is_first) content += '"';
      text_.remove_prefix(1);
      content += take_until("\"");
      if (text_.empty()) {
        throw InputError(row.place + ", column " + std::to_string(row.cells.size() + 1) +
                         ": a quote is never closed");
      }
      text_.remove_prefix(1);
    }
    line_ += static_cast<int>(std::ranges::count(content, '\n'));
    return std::string(trimmed(content.append(take_until(stops))));
  }

  std::string_view text_;
  int line_;
  char delimiter_;
  int cells_ = 0;
};

/// The delimiter with which the line is the header.
std::optional<char> header_delimiter(std::string_view line, const Words& required) {
  constexpr std::size_t longest_header = 4096;
  if (line.size() > longest_header || line.size() < required[0].size()) return std::nullopt;
  const std::string names = replaced(canonical(line), "\"", "");
  if (names.find(required[0]) == std::string::npos) return std::nullopt;
  for (const char delimiter : {',', ';', '\t', '|', ' '}) {
    const Words cells = split(names, delimiter);
    const auto is_named = [&](const std::string& name) {
      return std::ranges::count(cells, name) > 0;
    };
    // A sentence that mentions the columns is no header.
    const bool is_prose = delimiter == ' ' && (names.starts_with('#') ||
                                               names.find_first_of(",.:") != std::string::npos);
    if (!is_prose && std::ranges::all_of(required, is_named)) return delimiter;
  }
  return std::nullopt;
}

bool is_rule(const TextRow& row) {
  return join(row.cells, "").find_first_not_of("-=:+ ") == std::string::npos;
}

}  // namespace

std::string column_name(std::string_view cell) { return replaced(canonical(cell), " ", "-"); }

int whole_cell(std::string_view what, const std::string& text, int limit) {
  const auto point = text.find_first_of(".,");
  const bool is_padded = point != std::string::npos &&
                         text.find_first_not_of('0', point + 1) == std::string::npos &&
                         text.size() - point != 4;
  return static_cast<int>(parse_integer(what, is_padded ? text.substr(0, point) : text, 1, limit));
}

std::optional<TextTable> read_delimited(std::string_view text, const Words& required) {
  for (int line = 1; !text.empty(); ++line) {
    const std::size_t end = std::min(text.find('\n'), text.size() - 1);
    const std::optional<char> delimiter = header_delimiter(text.substr(0, end + 1), required);
    if (!delimiter) {
      text.remove_prefix(end + 1);
      continue;
    }
    // NumPy writes its header as a comment.
    if (text.starts_with("# ")) text.remove_prefix(2);
    CellScanner scanner(text, line, *delimiter);
    TextTable table{scanner.row(), {}, *delimiter};
    for (const std::string& name : required) {
      if (std::ranges::count(table.header.cells, name, canonical) == 0)
        throw InputError(table.header.place + ": a stray quote hides the column " + quote(name));
    }
    while (!scanner.at_end()) {
      TextRow row = scanner.row();
      if (!is_rule(row) && row.cells != table.header.cells) table.rows.push_back(std::move(row));
    }
    return table;
  }
  return std::nullopt;
}

}  // namespace sdckit::detail
