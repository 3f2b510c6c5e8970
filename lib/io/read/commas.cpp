#include "io/read/commas.hpp"

#include <algorithm>

#include "io/read/input_text.hpp"
#include "io/read/titles.hpp"

namespace sdckit::detail {
namespace {

/// As in 1,234 and 12,345,678.9.
bool could_group_thousands(std::string_view digits) {
  const Words groups = split(digits.substr(0, digits.find('.')), ',');
  const auto is_full = [](const std::string& group) { return group.size() == 3; };
  return groups.size() > 1 && is_whole(groups[0]) && groups[0].size() <= 3 && digits[0] != '0' &&
         std::all_of(groups.begin() + 1, groups.end(), is_full);
}

/// What the lines of numbers show about their commas.
struct CommaUse {
  /// The commas that could be decimal marks, and the line of the first comma.
  std::vector<const char*> marks{};
  int first_line = 0;
  bool has_point = false;
  bool has_other_comma = false;
  /// Whether the numbers with such a mark are already kept apart by something else.
  bool has_other_separator = false;
  bool may_group = true;
  /// Under a header such as re,im, and beside a number such as "0,5", each comma outside quotes
  /// separates.
  bool is_csv = false;

  void add_line(std::string_view line, int number) {
    const bool is_code = has_any(line, "([{=");
    const bool is_spaced = has_any(trimmed(line), "; \t|");
    const bool has_quotes = has_any(line, "\"");
    const auto is_in_number = [](char c) {
      return is_digit(c) || c == '.' || c == ',' || c == '/';
    };
    for (const char* end = line.begin(); end != line.end() && (has_quotes || !separates());) {
      const char* start = std::find_if(end, line.end(), is_in_number);
      const std::string_view run(start, end = std::find_if_not(start, line.end(), is_in_number));
      has_point = has_point || (run.size() > 1 && has_any(run, "."));
      const std::size_t comma = run.find(',');
      if (comma == std::string_view::npos) continue;
      const bool could_be_decimal =
          is_whole(run.substr(0, comma)) && is_whole(run.substr(comma + 1));
      const bool is_quoted =
          end != line.end() && *end == '"' && (could_be_decimal || could_group_thousands(run));
      if (is_quoted && !is_csv) *this = {.is_csv = true};
      if (is_csv && !is_quoted) continue;
      // Those who separate by semicolons write decimal commas.
      may_group = may_group && !is_code && !has_any(line, ";") && could_group_thousands(run);
      if (first_line == 0) first_line = number;
      const bool is_mark = could_be_decimal && (is_spaced || !is_code);
      if (is_mark) marks.push_back(start + comma);
      has_other_comma = has_other_comma || !is_mark;
      has_other_separator = has_other_separator || is_csv || (is_spaced && !is_code);
    }
  }

  bool separates() const { return is_csv || (has_other_comma && !may_group); }
};

CommaUse comma_use(std::string_view text) {
  CommaUse use;
  const bool has_quotes = has_any(text, "\"");
  for (int number = 1; !text.empty() && (has_quotes || !use.separates()); ++number) {
    std::string_view line = take_line(text);
    for (const char* mark : {"#", "%", "!", "// "}) line = line.substr(0, line.find(mark));
    if (!is_title(line)) {
      use.add_line(line, number);
    } else if (use.first_line == 0 && has_any(line, ",") && !has_any(trimmed(line), "( ;\t")) {
      const std::string_view next = trimmed(text.substr(0, text.find('\n')));
      use.is_csv = has_any(next, ",") && !has_any(next, " ;\t");
    }
  }
  return use;
}

}  // namespace

void read_with_settled_commas(const std::string& text,
                              const std::function<void(const std::string&)>& read) {
  const CommaUse use = has_any(text, ",") ? comma_use(text) : CommaUse();
  const auto reject = [&](const std::string& doubt) {
    reject_line(use.first_line,
                doubt + "; use decimal points alone, and put a space after each separator");
  };
  if (use.first_line > 0 && (use.may_group || (use.is_csv && use.has_other_comma)))
    reject("a comma could group thousands");
  if (use.has_point && use.has_other_separator && !use.has_other_comma)
    reject("it mixes decimal commas and decimal points");
  if (use.marks.empty() || use.has_point || use.has_other_comma) return read(text);
  std::string with_points = text;
  for (const char* mark : use.marks) with_points[mark - text.data()] = '.';
  if (use.has_other_separator) return read(with_points);
  const auto has_meaning = [&](const std::string& reading) {
    try {
      read(reading);
    } catch (const TwoReadings&) {
      return true;
    } catch (const InputError&) {
      return false;
    }
    return true;
  };
  if (!has_meaning(with_points)) return read(text);
  if (!has_meaning(text)) return read(with_points);
  reject("a comma could be a decimal mark or a separator");
}

}  // namespace sdckit::detail
