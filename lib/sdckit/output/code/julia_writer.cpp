// A module of named tuples. Formats wider than Float64 become BigFloat.
#include <fmt/core.h>

#include <algorithm>
#include <ostream>

#include "sdckit/number/rounding.hpp"
#include "sdckit/output/code/code_tables.hpp"
#include "sdckit/output/code/code_text.hpp"

namespace sdckit::detail {

void write_julia(std::ostream& out, const Document& document, const std::string& name) {
  const NumberFormat& format = document.format;
  const std::string module = replaced(name, "::", "_");
  const Words keywords = split_words(
      "baremodule begin elseif end finally function global import let local macro module quote");
  if (std::ranges::count(keywords, module) > 0)
    throw InputError(fmt::format("{} cannot name a Julia module", quote(module)));
  // Decimal digits need a few more bits than they carry to read back.
  const Bits bits = significant_bits(format) + (format.radix() == 10 ? 4 : 0);
  const auto literal = [&](const Number& number) {
    if (format == NumberFormat::of<double>()) return floating_literal(number);
    if (format != NumberFormat::of<float>())
      return fmt::format("BigFloat(\"{}\"; precision={})", number.text(), bits);
    const std::string text = floating_literal(number);
    return text.find('e') == std::string::npos ? text + "f0" : replaced(text, "e", "f");
  };
  out << generated_notice("#", document.command, format)
      << "# Matrices are indexed [row, column]; QDelta[k] and diagonal[k] belong to sweep k.\n"
      << "module " << module
      << "\n\nmatrix(rows) = [row[j] for row in rows, j in eachindex(rows[1])]\n";
  for_each_table(document, [&](const CodeTable& table) {
    out << table_comment("#", table);
    out << "const " << table.name << " = (\n";
    for (const auto& [key, value] : table.integers)
      out << fmt::format("    {} = {},\n", key, value);
    for (const NamedArray& array : table.arrays) {
      const char* shaper =
          array.shape.size() == 3
              ? "matrix."
              : (array.shape.size() == 2 && !array.key.starts_with("diagonal") ? "matrix" : "");
      out << fmt::format("    {} = {}({}),\n", array.key, shaper,
                         nested_lists(array, "[", "]", "    ", literal));
    }
    out << fmt::format("    evidence = \"{}\",\n)\n", table.evidence);
  });
  out << "\nend\n";
}

}  // namespace sdckit::detail
