// Fragments for \input that need no package: a Butcher array, or a table of the vectors.
#include <fmt/core.h>

#include <ostream>

#include "sdckit/output/code/code_tables.hpp"
#include "sdckit/output/code/code_text.hpp"

namespace sdckit::detail {
namespace {

std::string as_text(std::string_view text) {
  std::string result;
  for (const char c : printable(text)) {
    const bool is_special =
        std::string_view("\\{}$&#^_%~<>|\"`'").find(c) != std::string_view::npos;
    result +=
        is_special ? fmt::format("\\texttt{{\\char{}}}", static_cast<int>(c)) : std::string(1, c);
  }
  return result;
}

std::string cells(const Numbers& numbers) {
  Words words;
  for (const Number& number : numbers) {
    const Words parts = split(number.text(), 'e');
    words.push_back(parts.size() == 1
                        ? parts[0]
                        : fmt::format("{} \\cdot 10^{{{}}}", parts[0], std::stoi(parts[1])));
  }
  return join(words, " & ");
}

void write_array(std::ostream& out, const std::string& before, const std::string& columns,
                 const Words& lines, const std::string& after = "") {
  out << "\\[\n"
      << before << "\\begin{array}{" << columns << "}\n"
      << join(lines, " \\\\\n") << "\n\\end{array}" << after << "\n\\]\n";
}

/// From A, b, c and perhaps b_embedded.
void write_butcher_array(std::ostream& out, const std::vector<NamedArray>& arrays) {
  const Numbers& b = arrays[1].rows[0];
  const Numbers& c = arrays[2].rows[0];
  Words lines;
  for (const Numbers& row : arrays[0].rows)
    lines.push_back(cells({c[lines.size()]}) + " & " + cells(row));
  lines.push_back("\\hline\n & " + cells(b));
  if (arrays.size() > 3) lines.push_back(" & " + cells(arrays[3].rows[0]));
  write_array(out, "", "l|" + std::string(b.size(), 'l'), lines);
}

void write_vectors(std::ostream& out, const CodeTable& table) {
  Words names{"m"};
  std::vector<Numbers> columns;
  for (const NamedArray& array : table.arrays) {
    if (array.shape.size() > 1 && array.key != "diagonal") continue;
    for (int k = 0; k < length(array.rows); ++k) {
      names.push_back(array.shape.size() > 1 ? fmt::format("d^{{({})}}", k + 1)
                                             : "\\mbox{" + as_text(array.key) + "}");
      columns.push_back(array.rows[k]);
    }
  }
  if (columns.empty()) return;
  Words lines{join(names, " & ")};
  for (int m = 0; m < length(columns[0]); ++m) {
    Numbers row{m + 1};
    for (const Numbers& column : columns) row.push_back(column[m]);
    lines.push_back((m == 0 ? "\\hline\n" : "") + cells(row));
  }
  write_array(out, "", "r|" + std::string(columns.size(), 'l'), lines);
}

void write_matrices(std::ostream& out, const NamedArray& array) {
  const int rows = array.shape[array.shape.size() - 2];
  for (int first = 0; first < length(array.rows); first += rows) {
    Words lines;
    for (int i = 0; i < rows; ++i) lines.push_back(cells(array.rows[first + i]));
    const std::string sweep =
        array.shape.size() == 3 ? fmt::format("^{{({})}}", first / rows + 1) : "";
    write_array(out, "\\mbox{" + as_text(array.key) + "}" + sweep + " = \\left(",
                std::string(array.shape.back(), 'r'), lines, "\\right)");
  }
}

}  // namespace

void write_latex(std::ostream& out, const Document& document) {
  out << generated_notice("%", document.command, document.format);
  for_each_table(document, [&](const CodeTable& table) {
    out << table_comment("%", table) << "\\noindent " << as_text(table.label)
        << (table.evidence == name(Evidence::proved) ? "\n" : " (not proved)\n");
    const auto& arrays = table.arrays;
    if (!arrays.empty() && arrays[0].key == "A") {
      const auto partner = std::ranges::find(arrays, "A_explicit", &NamedArray::key);
      write_butcher_array(out, {arrays.begin(), partner});
      if (partner != arrays.end()) write_butcher_array(out, {partner, arrays.end()});
      return;
    }
    write_vectors(out, table);
    for (const NamedArray& array : arrays) {
      if (array.shape.size() > 1 && array.key != "diagonal") write_matrices(out, array);
    }
  });
}

}  // namespace sdckit::detail
