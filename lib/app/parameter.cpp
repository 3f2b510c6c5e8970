#include "app/parameter.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "io/read/input_text.hpp"
#include "sdckit/error.hpp"
#include "sdckit/number/parse.hpp"

namespace sdckit::cli {
namespace {

using namespace detail;

std::string shell_word(const std::string& word) {
  const auto is_safe = [](char c) {
    return (c >= '+' && c <= ':') || (c >= 'A' && c <= 'Z') || (c >= 'a' && c <= 'z') || c == '_' ||
           c == '=';
  };
  if (!word.empty() && std::ranges::all_of(word, is_safe)) return word;
  return "'" + replaced(word, "'", "'\"'\"'") + "'";
}

}  // namespace

std::string Arguments::file_bytes(const std::string& path) const {
  const auto found = contents_.find(path);
  return found != contents_.end() ? found->second : read_bytes(path);
}

Words Arguments::all(std::string_view key) const {
  Words values;
  for (const Given& given : given_) {
    if (given.option.key() == key) values.push_back(given.value);
  }
  return values;
}

std::optional<std::string> Arguments::text(std::string_view key) const {
  const Words values = all(key);
  return values.empty() ? std::nullopt : std::optional(values.back());
}

int Arguments::choice(std::string_view key, const Words& names) const {
  const auto value = text(key);
  return value ? find_name(fmt::format("{} value", key), *value, names) : 0;
}

Words Arguments::names(std::string_view key, std::string_view what, const Words& known) const {
  Words chosen;
  for (const std::string& list : all(key)) {
    for (const std::string& item : split(list, ','))
      chosen.push_back(known[find_name(what, item, known)]);
  }
  return chosen;
}

std::optional<int> Arguments::integer(std::string_view key, int low, int high) const {
  const auto value = text(key);
  if (!value) return std::nullopt;
  return static_cast<int>(parse_integer(key, *value, low, high));
}

std::optional<double> Arguments::real(std::string_view key) const {
  const Numbers values = numbers(key, 1);
  if (values.empty()) return std::nullopt;
  const auto value = values[0].as<double>();
  if (!std::isfinite(value)) {
    throw InputError(fmt::format("{}: {} overflows double", key, quote(values[0].text())));
  }
  return value;
}

Numbers Arguments::numbers(std::string_view key, int count) const {
  const auto value = text(key);
  if (!value) return {};
  const Words words = split(*value, ',');
  if (length(words) != count) {
    throw InputError(fmt::format(
        "{} takes {}, not {}", key,
        count == 1 ? "one number" : fmt::format("{} numbers separated by commas", count),
        quote(*value)));
  }
  for (const std::string& word : words) {
    in_context(std::string(key), [&] { return parse_rational(word); });
  }
  return {words.begin(), words.end()};
}

std::optional<ComplexNumber> Arguments::point(std::string_view key) const {
  const Numbers parts = numbers(key, 2);
  if (parts.empty()) return std::nullopt;
  return ComplexNumber{parts[0], parts[1]};
}

std::vector<int> Arguments::integers(std::string_view key, std::string_view what, int low,
                                     int high) const {
  constexpr int most_values = 10'000;
  std::vector<int> values;
  std::set<long long> seen;
  const auto list = text(key);
  for (const std::string& item : list ? split(*list, ',') : Words()) {
    if (const auto mark = item.find_first_not_of("0123456789"), rest = item.find_last_of("-:.");
        mark > 0 && rest != std::string::npos && rest + 1 < item.size() &&
        is_among(item.substr(mark, rest + 1 - mark), "- : ...")) {
      throw InputError(fmt::format("{} is no range of {}; write {}", quote(item), what,
                                   quote(item.substr(0, mark) + ".." + item.substr(rest + 1))));
    }
    const auto dots = item.find("..");
    const long long first = parse_integer(what, item.substr(0, dots), low, high);
    const long long last =
        dots == std::string::npos ? first : parse_integer(what, item.substr(dots + 2), low, high);
    if (last < first)
      throw InputError(fmt::format("the range {} of {} is empty", quote(item), what));
    require_range(fmt::format("the number of values of {}", what),
                  last - first + 1 + length(values), 1, most_values);
    for (long long value = first; value <= last; ++value) {
      if (seen.insert(value).second) values.push_back(static_cast<int>(value));
    }
  }
  return values;
}

Words Arguments::each_name(std::string_view key) const {
  for (const auto& [option, value] : given_) {
    // After a colon, commas separate the numbers of one name.
    if (option.key() != key || value.find(',') >= value.find(':')) continue;
    const std::string flag = option.names.substr(0, option.names.find(',')) + " ";
    const std::size_t end = value.rfind(',', value.find(':')) + 1;
    const std::string repeated = fmt::format(
        "{}{}{}", flag, replaced(value.substr(0, end), ",", " " + flag), value.substr(end));
    throw InputError(fmt::format("{}takes one name; repeat it, as in {}", flag, quote(repeated)));
  }
  return all(key);
}

void Arguments::exclude(std::string_view key, const Words& others) const {
  for (const std::string& other : others) {
    if (has(key) && has(other))
      throw InputError(fmt::format("{} cannot be combined with {}", key, other));
  }
}

void Arguments::allow_growth_if(bool is_imex) const {
  if (has("--growth") && !is_imex) throw InputError("--growth is for IMEX methods; add --explicit");
}

std::string Arguments::command() const {
  Words words{"sdckit", verb_};
  for (const auto& [option, value] : given_) {
    const std::string key = option.key();
    if (key == "--output" || key == "--threads" || key == "--quiet" || key == "--format") continue;
    if (!option.is_positional()) words.push_back(option.names.substr(0, option.names.find(',')));
    if (!option.value.empty()) words.push_back(shell_word(value));
  }
  return join(words, " ");
}

}  // namespace sdckit::cli
