#include "sdckit/output/csv_writer.hpp"

#include <algorithm>
#include <ostream>

namespace sdckit::detail {
namespace {

/// Quoted as in RFC 4180. Text that a spreadsheet would run as a formula gets an apostrophe.
std::string cell(const Value& value) {
  std::string text = plain_text(value);
  const bool is_text =
      std::holds_alternative<std::string>(value) || std::holds_alternative<Words>(value);
  const bool is_numeric = text.find_first_not_of("+-.eE0123456789") == std::string::npos &&
                          text.find_last_of("0123456789") == text.size() - 1;
  const std::string_view start = trimmed(text).substr(0, 1);
  if (is_text && !is_numeric && start.find_first_of("=+-@") == 0) text.insert(text.begin(), '\'');
  if (text.find_first_of(",;\t\"\r\n") == std::string::npos) return text;
  return '"' + replaced(text, "\"", "\"\"") + '"';
}

bool fits_a_cell(const Value& value) {
  return !std::holds_alternative<NumberMatrix>(value) && !std::holds_alternative<Matrices>(value) &&
         !std::holds_alternative<Records>(value);
}

void write_entries(std::ostream& out, const std::string& prefix, const Field& item) {
  const auto row = [&](int sweep, int i, int j, const std::string& text) {
    out << prefix << item.key << ',';
    for (const int index : {sweep, i, j}) out << (index > 0 ? std::to_string(index) : "") << ',';
    out << text << '\n';
  };
  const auto matrix_rows = [&](int sweep, const NumberMatrix& matrix) {
    for (int i = 0; i < matrix.rows(); ++i) {
      for (int j = 0; j < matrix.cols(); ++j) {
        // `diagonal` has a row per sweep.
        if (item.key.starts_with("diagonal")) {
          row(i + 1, j + 1, 0, matrix(i, j).text());
        } else {
          row(sweep, i + 1, j + 1, matrix(i, j).text());
        }
      }
    }
  };
  int count = 0;
  std::visit(Overloaded{[](std::monostate) {},
                        [&](const Words& words) {
                          for (const std::string& word : words) row(0, ++count, 0, cell(word));
                        },
                        [&](const Numbers& numbers) {
                          for (const Number& number : numbers) row(0, ++count, 0, number.text());
                        },
                        [&](const NumberMatrix& matrix) { matrix_rows(0, matrix); },
                        [&](const Matrices& matrices) {
                          for (const NumberMatrix& matrix : matrices) matrix_rows(++count, matrix);
                        },
                        [&](const auto& /*scalar*/) { row(0, 0, 0, cell(item.value)); }},
             item.value);
}

void write_entries(std::ostream& out, const Document& document, bool says_proved) {
  out << csv_method_header << "quantity,sweep,row,column,value\n";
  for (const Record& result : document.results) {
    const std::string prefix = csv_method_cells(result);
    for (const Field& item : result) {
      const bool is_implied = !says_proved && item.key == "evidence" &&
                              plain_text(item.value) == name(Evidence::proved);
      if (!is_method_key(item.key) && !is_implied) write_entries(out, prefix, item);
    }
  }
}

}  // namespace

void write_csv_rows(std::ostream& out, const Document& document) {
  Words keys;
  Words left_out;
  for (const Record& result : document.results) {
    for (const Field& item : flattened(result)) {
      Words& list = fits_a_cell(item.value) ? keys : left_out;
      if (std::ranges::find(list, item.key) == list.end()) list.push_back(item.key);
    }
  }
  for (const std::string& key : left_out) std::erase(keys, key);
  out << join(keys, ",") << '\n';
  for (const Record& result : document.results) {
    Words cells;
    for (const std::string& key : keys) cells.push_back(cell(field(result, key)));
    out << join(cells, ",") << '\n';
  }
}

std::string csv_method_cells(const Record& result) {
  std::string cells;
  for (const std::string& key : split(csv_method_header, ',')) {
    if (!key.empty()) cells += cell(field(result, key)) + ",";
  }
  return cells;
}

void write_csv_entries(std::ostream& out, const Document& document) {
  write_entries(out, document, true);
}

void write_csv_numbers(std::ostream& out, const Document& document) {
  write_entries(out, document, false);
}

}  // namespace sdckit::detail
