// The grammar of one entry:
//
//   sum     = product { ("+" | "-") product }
//   product = factor { ["*" | "/"] factor }
//   factor  = ["+" | "-"] primary ["^" factor]
//   primary = number | variable | "(" sum ")" | "pi" | "sqrt" primary | function "(" sum ["," ...]
//   ")"
//
// As in MATLAB, "1 - 2" and "1-2" are one entry, and "1 -2" is two.
#include "io/read/grammar/grammar.hpp"

#include "sdckit/limits.hpp"
#include "sdckit/number/text/expression.hpp"

namespace sdckit::detail {
namespace {

bool is_root(const std::string& function) {
  return function.ends_with("sqrt") || function == "sqrtl" || function == "sqrtq";
}

/// They change the type of a number, and not its value.
bool is_conversion(const std::string& function) {
  return function.ends_with("rconst") || is_among(function,
                                                  "float float32 float64 float128 longdouble "
                                                  "double dble real mpf decimal big bigfloat t s");
}

/// A lone dot is Julia's zero.
bool multiplies(Cursor at) {
  if (at->is("*")) return true;
  return at->is("·") && ((at->is_glued() && at.next()->is_glued()) ||
                         (at.next()->text == "10" && at.next().next()->is("^")));
}

}  // namespace

std::string operand(const std::string& entry) {
  return number_length(entry) == entry.size() ? entry : "(" + entry + ")";
}

std::string read_subscript(Cursor& at) {
  std::string subscript;
  while (at->is_one_of("([") && at->is_glued()) {
    Cursor end = at.next();
    std::string indices;
    for (; end->kind == Kind::number || end->is(","); end.take())
      indices += end->is(",") ? "" : " " + end->text;
    if (!end.take().is_one_of(")]")) break;
    subscript += indices;
    at = end;
  }
  return subscript;
}

std::string unqualified(const std::string& word) {
  return canonical(word.substr(word.rfind('.') + 1));
}

std::optional<std::string> EntryGrammar::read(Cursor& at, bool may_continue) {
  may_continue_ = may_continue;
  depth_ = 0;
  const Cursor start = at;
  Entry entry = sum(at, false);
  if (!entry) at = start;
  return entry;
}

void EntryGrammar::define(const std::string& name, const std::string& entry) {
  variables_[name] = operand(entry);
}

EntryGrammar::Entry EntryGrammar::sum(Cursor& at, bool in_parentheses) {
  Entry text = product(at);
  while (text && at->is_one_of("+-")) {
    Cursor right = at.next();
    const bool is_sign = !at->is_glued() && right->is_glued() && !right->ends_line();
    if (is_sign && (!in_parentheses || right->kind == Kind::number)) break;
    if (may_continue_) right.skip_line_ends();
    const Entry term = product(right);
    if (!term) break;
    *text += at->text + *term;
    require_range("the length of an expression", length(*text), 0, limits::number_length);
    at = right;
  }
  return text;
}

EntryGrammar::Entry EntryGrammar::product(Cursor& at) {
  Entry text = read_factor(at);
  while (text) {
    // As in 2√3 and 2γ.
    const bool is_implied =
        at->is_glued() && (at->kind == Kind::word || (at->is("(") && !text->starts_with('(')));
    if (!is_implied && !at->is("/") && !multiplies(at)) break;
    Cursor right = is_implied ? at : at.next();
    if (may_continue_) right.skip_line_ends();
    const Entry factor = read_factor(right);
    // 1/2γ could be either, and 0.5(3) could be an uncertainty.
    if (!factor || (is_implied && (text->rfind('/') + 1 > text->rfind(')') + 1 ||
                                   (at->is("(") && number_length(*factor) > 0))))
      break;
    *text += (at->is("/") ? "/" : "*") + *factor;
    require_range("the length of an expression", length(*text), 0, limits::number_length);
    at = right;
  }
  return text;
}

std::optional<std::string> EntryGrammar::read_factor(Cursor& at) {
  require_range("the nesting of brackets", depth_++, 0, nesting_limit);
  Cursor here = at;
  const std::string sign = here->is_one_of("+-") && here.take().text == "-" ? "-" : "";
  Entry text = primary(here);
  if (Cursor right = here; text && right.take("^")) {
    if (const Entry exponent = read_factor(right)) {
      const std::string root =
          is_among(*exponent, "0.5 (1/2)") ? "sqrt" : (*exponent == "(1/3)" ? "cbrt" : "");
      text = root.empty() ? *text + "^" + operand(*exponent) : root + "(" + *text + ")";
      here = right;
    }
  }
  --depth_;
  if (!text) return std::nullopt;
  at = here;
  // Without its parentheses, (-1)/3 is seen to be a fraction.
  const bool is_negative_number =
      text->starts_with("(-") && number_length(text->substr(2)) + 3 == text->size();
  return sign.empty() && is_negative_number ? text->substr(1, text->size() - 2) : sign + *text;
}

EntryGrammar::Entry EntryGrammar::primary(Cursor& at) {
  if (at->kind == Kind::number) return operand(at.take().text);
  if (at->is("(")) {
    const Entry inner = parenthesised(at);
    return inner ? std::optional(operand(*inner)) : std::nullopt;
  }
  if (at->kind != Kind::word) return std::nullopt;
  const std::string& name = at.take().text;
  Cursor end = at;
  const std::string indexed = name + read_subscript(end);
  auto variable = variables_.find(indexed);
  if (variable != variables_.end()) at = end;
  // As in std::sqrt.
  if (variable == variables_.end() && at->is("::") && at.next()->kind == Kind::word)
    return primary(at = at.next());
  if (variable == variables_.end() && !at->is("[")) variable = variables_.find(name);
  if (variable == variables_.end()) return call(unqualified(name), at);
  used_.insert(variable->first);
  require_range("the length of all expressions", substituted_ += length(variable->second), 0,
                limits::input_bytes);
  return variable->second;
}

EntryGrammar::Entry EntryGrammar::parenthesised(Cursor& at) {
  if (!at.take("(")) return std::nullopt;
  at.skip_line_ends();
  Entry inner = sum(at, true);
  at.skip_line_ends();
  return at.take(")") ? inner : std::nullopt;
}

EntryGrammar::Entry EntryGrammar::call(const std::string& function, Cursor& at) {
  if (is_among(function, "pi π m-pi")) return "pi";
  if (is_among(function, "cos sin cbrt dcos dsin cosl sinl") && at->is("(")) {
    const Entry inner = parenthesised(at);
    const std::string name =
        function == "cbrt" ? function : (function.find("cos") <= 1 ? "cos" : "sin");
    return inner ? std::optional(name + "(" + *inner + ")") : std::nullopt;
  }
  if (is_root(function)) {
    const Entry inner = at->kind == Kind::number ? at.take().text : parenthesised(at);
    return inner ? std::optional("sqrt(" + *inner + ")") : std::nullopt;
  }
  const bool is_fraction = is_among(function, "fraction rational");
  if ((!is_fraction && !is_conversion(function) && function != "convert") || !at->is_glued() ||
      !at.take("("))
    return std::nullopt;
  if (function == "convert" && (at.take().kind != Kind::word || !at.take(","))) return std::nullopt;
  Entry value = sum(at, true);
  if (value && is_fraction && at.take(",")) {
    const Entry bottom = sum(at, true);
    value = bottom ? std::optional(operand(*value) + "/" + operand(*bottom)) : std::nullopt;
  }
  // A kind or a precision may follow, but no number.
  const bool is_complete = at->is(")") || (at->is_one_of(",;") && at.next()->kind == Kind::word);
  return value && is_complete && at.leave_brackets() ? std::optional(operand(*value))
                                                     : std::nullopt;
}

}  // namespace sdckit::detail
