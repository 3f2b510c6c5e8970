// Entries such as "1/4-sqrt(3)/6": numbers, + - * / ^, parentheses, pi, and the functions sqrt,
// cbrt, cos and sin, also as programming languages and papers spell them.
#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "sdckit/number.hpp"
#include "sdckit/number/matrix.hpp"

namespace sdckit::detail {

inline constexpr int nesting_limit = 32;

struct Expression {
  /// In the plainest spelling, and without variables. Its numbers keep their digits.
  std::string text;
  Real value;
};

/// The variable with this name and subscript, such as "a 2 1", or null.
using Variables = std::function<const Expression*(const std::string&)>;

/// Throws as evaluate_expression() does.
Expression read_expression(std::string_view text, const Variables& variables = {});

/// Exact unless it holds pi or an irrational function value; then a ball at the working precision.
/// Throws InputError, or LimitError for deep nesting and for a value that is far longer than its
/// text.
Real evaluate_expression(std::string_view text);
Reals evaluate_expressions(const Numbers& entries);
RealMatrix evaluate_expressions(const NumberMatrix& entries);

/// The text with change(number) for each of its numbers, without their signs. A quotient of whole
/// numbers counts as one. Any other text, such as "diag:0.1,0.2", stays as it is.
std::string with_numbers_changed(std::string_view text,
                                 const std::function<std::string(const std::string&)>& change);

/// The length of the unsigned decimal or hexadecimal number that starts the text, or 0.
std::size_t number_length(std::string_view text);

/// The name that starts the text, with its qualifiers, as in "np.sqrt" or "B->a". It may be empty.
std::string_view name_at(std::string_view text);

/// "sqrt" for "np.sqrt", in canonical form.
std::string unqualified(std::string_view name);

/// Moves past a subscript such as [2][1] or (2, 1), and returns it as " 2 1".
std::string take_subscript(std::string_view& text);

/// In parentheses, unless it is one number without a sign.
std::string operand(std::string_view text);

}  // namespace sdckit::detail
