// Names that users type, and the messages about them.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "sdckit/error.hpp"
#include "sdckit/support/length.hpp"

namespace sdckit::detail {

using Words = std::vector<std::string>;

inline bool is_digit(char c) { return c >= '0' && c <= '9'; }

/// Lower case, with '-' for '_', and no space at the ends.
std::string canonical(std::string_view name);

std::string_view trimmed(std::string_view text);
/// The trimmed pieces between separators, empty ones included.
Words split(std::string_view text, char separator);
/// The pieces between runs of white space.
Words split_words(std::string_view text);
/// Whether `word` is one of the words of `list`, which single spaces separate.
bool is_among(std::string_view word, std::string_view list);
std::string join(const Words& words, std::string_view separator);
std::string replaced(std::string text, std::string_view from, std::string_view to);

/// With control characters escaped, so that it stays on its line.
std::string printable(std::string_view text);
/// A user's text for a message: printable, shortened and in quotes.
std::string quote(std::string_view text);

/// The word of `known` that `name` could be a misspelling of.
std::optional<std::string> near_miss(std::string_view name, const Words& known);

/// Throws InputError, with the nearest of `known` as a suggestion, or else all of them.
[[noreturn]] void reject_name(std::string_view what, std::string_view name, const Words& known);

/// The position of `name` in `known`, whatever its spelling. Rejects an unknown name.
int find_name(std::string_view what, std::string_view name, const Words& known);

/// A whole number in [low, high], such as "12" or "1e7". `what` names it in the error.
long long parse_integer(std::string_view what, std::string_view text, long long low,
                        long long high);

/// Throws InputError below `low` and LimitError above `high`.
void require_range(std::string_view what, long long value, long long low, long long high);

/// Returns run(), and puts "context: " before the message of an Error that it throws.
template <class Run>
auto in_context(const std::string& context, Run&& run) {
  try {
    return run();
  } catch (const LimitError& error) {
    throw LimitError(context + ": " + error.what());
  } catch (const InputError& error) {
    throw InputError(context + ": " + error.what());
  } catch (const SolverError& error) {
    throw SolverError(context + ": " + error.what());
  }
}

/// The number of characters in UTF-8 text.
int display_width(std::string_view text);

/// Lines of at most `width` characters, broken at spaces where there are any.
Words wrapped(std::string_view text, int width);

/// Breaks each line that is longer than `width`, and indents its continuations.
std::string with_wrapped_lines(std::string_view text, int width);

}  // namespace sdckit::detail
