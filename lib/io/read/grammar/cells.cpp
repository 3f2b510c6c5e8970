// Where a cell ends. This knows the spacing of arithmetic, but not its meaning.
#include <cctype>

#include "io/read/grammar/lexical.hpp"
#include "sdckit/limits.hpp"
#include "sdckit/number/text/expression.hpp"

namespace sdckit::detail {
namespace {

bool ends_in_name(std::string_view text) {
  return !text.empty() &&
         (std::isalnum(static_cast<unsigned char>(text.back())) != 0 || text.back() == ']');
}

/// Whether the cell goes on after white space, where `next` follows that.
bool goes_on(std::string_view cell, std::string_view next, Scalars scalars) {
  if (next.empty() || starts_with_any(next, ",;&|)]}")) return false;
  // Accountants write 0.5- for -0.5.
  if (ends_with_any(cell, "+-"))
    return cell.size() > 1 && (cell.end()[-2] == ' ' || *cell.end() == ' ');
  if (ends_with_any(cell, "*/^")) return cell != "b*";
  if (starts_with_any(next, "*/^") ||
      (starts_with_any(next, "+-") && starts_with_any(next.substr(1), " \n")))
    return true;
  if (scalars == Scalars::real || !starts_with_any(next, "+-") || ends_with_any(cell, "ijm)"))
    return false;
  // NumPy pads a real part, as in "-1.  +2.j".
  return next.substr(1 + number_length(next.substr(1))).starts_with('j');
}

}  // namespace

std::size_t group_length(std::string_view text) {
  int depth = 0;
  for (std::size_t i = 0; i < text.size() && i < limits::number_length; ++i) {
    if (is_digit(text[i])) continue;
    if (is_any(text[i], "([{")) require_range("the nesting of brackets", ++depth, 0, nesting_limit);
    if (is_any(text[i], ")]}") && --depth == 0) return i + 1;
  }
  return std::min(text.find('\n'), text.size());
}

std::size_t cell_length(std::string_view text, Scalars scalars) {
  std::size_t size = 0;
  while (size < text.size()) {
    const char c = text[size];
    if (is_digit(c) || c == '.' || c == 'e' || c == '-') {
      ++size;
      continue;
    }
    if (c == ' ' || c == soft_line_end || c == '\n') {
      // Only an operator carries it on to the next line.
      const std::string_view cell = text.substr(0, size);
      std::size_t next = size;
      while (next < text.size() &&
             is_any(text[next], ends_with_any(cell, "+-*/") ? " \t\r\n" : " \r"))
        ++next;
      if (next == size || size == 0 || !goes_on(cell, text.substr(next), scalars)) break;
      size = next;
    } else if (c == '(' || (is_any(c, "[{") && (size == 0 || ends_in_name(text.substr(0, size))))) {
      // A factor ends before its list.
      if (size > 0 && trimmed(text.substr(0, size)).ends_with('*') &&
          opens_list(text.substr(size), scalars))
        break;
      size += group_length(text.substr(size));
    } else if (size > 0 && (is_any(c, ",;&|\t=)[]{}\f") || text.substr(size).starts_with(": "))) {
      break;
    } else {
      ++size;
    }
  }
  return size;
}

bool opens_list(std::string_view text, Scalars scalars) {
  if (!text.starts_with('(')) return starts_with_any(text, "[{");
  std::size_t first = 0;
  while (first < text.size() && is_any(text[first], "( \t\r\n")) ++first;
  require_range("the nesting of brackets", std::ranges::count(text.substr(0, first), '('), 0,
                nesting_limit);
  if (starts_with_any(text.substr(first), "[{")) return true;
  const auto after_cell = [&](std::string_view inner) {
    inner = trimmed(inner);
    return trimmed(inner.substr(cell_length(inner, scalars)));
  };
  const std::string_view rest = after_cell(text.substr(1));
  if (scalars == Scalars::complex && rest.starts_with(',') && text[1] != '(')
    return !after_cell(rest.substr(1)).starts_with(')');
  // "(1 -sqrt(3))/2" is arithmetic.
  return starts_with_any(rest, ",;0123456789.") ||
         (starts_with_any(rest, "+-") && number_length(rest.substr(1)) > 0);
}

}  // namespace sdckit::detail
