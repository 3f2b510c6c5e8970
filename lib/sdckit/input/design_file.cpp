#include "sdckit/input/design_file.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "sdckit/input/delimited.hpp"
#include "sdckit/input/input_text.hpp"
#include "sdckit/input/own_results.hpp"

namespace sdckit::detail {

std::optional<std::string> read_precond_text(std::string_view bytes) {
  const std::string text = decode_text(bytes);
  Words found;
  if (is_json_objects(text)) {
    for (const KeyedRows& result : read_json_results(text, {"precond", "timed_out"})) {
      if (result.contains("timed_out"))
        found.push_back(result.contains("precond") ? result.at("precond")[0][0] : "");
    }
  } else if (const auto table = read_delimited(text, {"precond", "screened"})) {
    const auto column =
        std::ranges::find(table->header.cells, "precond", canonical) - table->header.cells.begin();
    for (const TextRow& row : table->rows)
      found.push_back(column < length(row.cells) ? row.cells[column] : "");
  } else if (const std::string_view line = trimmed(text);
             line.starts_with("divisors:") && line.find('\n') == std::string::npos) {
    found.emplace_back(line);
  } else if (text.find("timed_out") != std::string::npos) {
    const Words words = split_words(text);
    for (int i = 1; i < length(words); ++i) {
      if (words[i - 1] == "found") found.push_back(words[i] == "nothing;" ? "" : words[i]);
    }
  }
  if (found.empty()) return std::nullopt;
  if (found.size() > 1)
    throw InputError(fmt::format("it holds {} designs; write a file with one", found.size()));
  if (found[0].empty()) throw InputError("the search that wrote it found nothing");
  return found[0];
}

}  // namespace sdckit::detail
