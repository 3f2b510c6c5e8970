// Reads back what the JSON and CSV writers wrote.
#pragma once

#include <map>
#include <optional>
#include <variant>

#include "sdckit/support/words.hpp"

namespace sdckit::detail {

/// For each key, its innermost lists in order. A single value is one list of one; null is left out.
using KeyedRows = std::map<std::string, std::vector<Words>>;

/// The bytes of a file, or arrays that a caller has in memory, under the keys that sdckit's JSON
/// has.
using Contents = std::variant<std::string, KeyedRows>;

/// The decoded bytes. Arrays from memory have no text.
std::string file_text(const Contents& contents);

/// Whether the text is a JSON object, or a list of them.
bool is_json_objects(std::string_view text);

/// The given keys of each object in "results" or in a top-level list, or of the single top-level
/// object. Numbers keep their text. No keys means all. Throws InputError.
std::vector<KeyedRows> read_json_results(std::string_view text, const Words& keys);

/// The command line that a document records. Empty when it has none.
std::string read_json_command(std::string_view text);

/// As read_json_results(), from JSON or from CSV with a row per number. Nothing when the text is
/// neither.
std::optional<std::vector<KeyedRows>> read_own_results(std::string_view text, const Words& keys);

}  // namespace sdckit::detail
