#include "io/read/commas.hpp"

#include <algorithm>

#include "io/read/input_text.hpp"
#include "io/read/titles.hpp"

namespace sdckit::detail {
namespace {

bool has_any(std::string_view text, std::string_view characters) {
  return text.find_first_of(characters) != std::string_view::npos;
}

/// As in 0,25.
bool could_be_decimal(std::string_view digits) {
  const std::size_t comma = digits.find(',');
  return is_whole(digits.substr(0, comma)) && is_whole(digits.substr(comma + 1));
}

/// As in 1,234 and 12,345,678.9.
bool could_group_thousands(std::string_view digits) {
  const Words groups = split(digits.substr(0, digits.find('.')), ',');
  const auto is_full = [](const std::string& group) { return group.size() == 3; };
  return groups.size() > 1 && is_whole(groups[0]) && groups[0].size() <= 3 && digits[0] != '0' &&
         std::all_of(groups.begin() + 1, groups.end(), is_full);
}

/// What the lines of numbers show about their commas.
struct CommaUse {
  /// The commas that could be decimal marks, and the line of the first.
  std::vector<const char*> marks;
  int first_line = 0;
  bool has_point = false;
  bool has_other_comma = false;
  /// Whether the numbers with such a mark are already kept apart by something else.
  bool has_other_separator = false;
  bool may_group = true;
  bool has_header = false;
  /// In a CSV with quoted numbers such as "0,5", every other comma separates.
  bool is_quoted = false;

  void add_line(std::string_view line, int number) {
    constexpr std::string_view in_number = "0123456789.,/";
    const bool is_code = has_any(line, "([{=");
    const bool is_spaced = has_any(trimmed(line), "; \t|");
    for (std::size_t start = 0; (start = line.find_first_of(in_number, start)) < line.size();) {
      const std::string_view run =
          line.substr(start, line.find_first_not_of(in_number, start) - start);
      start += run.size();
      has_point = has_point || (run.size() > 1 && has_any(run, "."));
      if (!has_any(run, ",")) continue;
      const bool is_in_quotes = line.substr(start).starts_with('"') && is_digit(run.back()) &&
                                (could_be_decimal(run) || could_group_thousands(run));
      if (is_in_quotes && !is_quoted) *this = {.marks = {}, .is_quoted = true};
      if ((is_quoted || (has_header && !is_spaced)) && !is_in_quotes) continue;
      // Those who separate by semicolons write decimal commas.
      may_group = may_group && !is_code && !has_any(line, ";") && could_group_thousands(run);
      if (first_line == 0) first_line = number;
      if (could_be_decimal(run) && (is_spaced || !is_code)) {
        marks.push_back(run.data() + run.find(','));
        has_other_separator = has_other_separator || is_quoted || (is_spaced && !is_code);
      } else {
        has_other_comma = true;
      }
    }
  }
};

CommaUse comma_use(std::string_view text) {
  CommaUse use;
  const bool has_quotes = has_any(text, "\"");
  for (int number = 1; !text.empty(); ++number) {
    std::string_view line = take_line(text);
    line = line.substr(0, std::min(line.find_first_of("#%!"), line.find("// ")));
    const bool separates =
        (use.has_other_comma && !use.may_group) || (use.has_header && use.has_point);
    if (separates && !has_quotes) break;
    if (separates && !has_any(line, "\"")) continue;
    if (!is_title(line)) {
      use.add_line(line, number);
    } else if (use.first_line == 0) {
      // As in "re,im".
      use.has_header = has_any(line, ",") && !has_any(trimmed(line), "( ;\t");
    }
  }
  return use;
}

}  // namespace

void read_with_settled_commas(const std::string& text,
                              const std::function<void(const std::string&)>& read) {
  const CommaUse use = text.find(',') < text.size() ? comma_use(text) : CommaUse();
  if (use.first_line > 0 && (use.may_group || (use.is_quoted && use.has_other_comma))) {
    reject_line(use.first_line,
                "a comma could group thousands; write numbers without that, with decimal points, "
                "and with a space after each separator");
  }
  if (use.has_point && use.has_other_separator && !use.has_other_comma)
    reject_line(use.first_line, "with decimal commas, no number may have a decimal point");
  if (use.marks.empty() || use.has_point || use.has_other_comma) return read(text);
  std::string with_points = text;
  for (const char* mark : use.marks) with_points[mark - text.data()] = '.';
  if (use.has_other_separator) return read(with_points);
  try {
    read(with_points);
  } catch (const InputError&) {
    return read(text);
  }
  try {
    read(text);
  } catch (const InputError&) {
    return;
  }
  reject_line(use.first_line,
              "a comma could be a decimal mark or a separator; use decimal points, or put a space "
              "after each separator");
}

}  // namespace sdckit::detail
