// A module of NumPy arrays. Formats that NumPy lacks become arrays of decimal.Decimal.
#include <fmt/core.h>

#include <ostream>

#include "sdckit/output/code/code_tables.hpp"
#include "sdckit/output/code/code_text.hpp"

namespace sdckit::detail {

void write_python(std::ostream& out, const Document& document) {
  const NumberFormat& format = document.format;
  const bool is_float = format == NumberFormat::of<float>();
  const bool is_double = format == NumberFormat::of<double>();
  const bool is_decimal = !is_float && !is_double && format != NumberFormat::of<long double>();
  // Python reads a literal as a double, so a float is written as the double that equals it, and a
  // wider value as text.
  const auto literal = [&](const Number& number) {
    if (is_float || is_double)
      return floating_literal(is_float ? plain_text(static_cast<double>(number.as<float>()))
                                       : number.text());
    return fmt::format("{}(\"{}\")", is_decimal ? "Decimal" : "np.longdouble", number.text());
  };
  const char* type = is_decimal
                         ? "object"
                         : (is_float ? "np.float32" : (is_double ? "np.float64" : "np.longdouble"));
  out << generated_notice("#", document.command, format)
      << "# Arrays are indexed [sweep, row, column].\n"
      << (is_decimal ? "from decimal import Decimal\n" : "")
      << "from types import SimpleNamespace\n\nimport numpy as np\n";
  Words names;
  for_each_table(document, [&](const CodeTable& table) {
    out << table_comment("#", table);
    out << table.name << " = SimpleNamespace(\n";
    for (const auto& [key, value] : table.integers) out << fmt::format("    {}={},\n", key, value);
    for (const NamedArray& array : table.arrays) {
      out << fmt::format("    {}=np.array({}, dtype={}),\n", array.key,
                         nested_lists(array, "[", "]", "    ", literal), type);
    }
    out << fmt::format("    evidence=\"{}\",\n)\n", table.evidence);
    names.push_back(fmt::format("    \"{0}\": {0},\n", table.name));
  });
  out << "\nTABLES = {\n" << join(names, "") << "}\n";
}

}  // namespace sdckit::detail
