// Reads back what the JSON and CSV writers wrote.
#include "io/read/own/own_files.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "io/read/delimited.hpp"
#include "io/read/input_text.hpp"
#include "sdckit/number/text/expression.hpp"

namespace sdckit::detail {
namespace {

using Json = nlohmann::json;

/// Streams through the document, so that decimals stay exact and unwanted tables take no memory.
class ResultCollector final : public nlohmann::json_sax<Json> {
 public:
  explicit ResultCollector(const Words& keys) : keys_(keys) {}

  std::vector<KeyedRows> results() && {
    if (results_.empty()) results_.push_back(std::move(top_level_));
    return std::move(results_);
  }

  const std::string& command() const { return command_; }

  bool null() override { return lists_ > 0 ? value("null") : true; }
  bool boolean(bool truth) override { return value(truth ? "true" : "false"); }
  bool number_integer(number_integer_t number) override { return value(std::to_string(number)); }
  bool number_unsigned(number_unsigned_t number) override { return value(std::to_string(number)); }
  bool number_float(number_float_t /*rounded*/, const string_t& text) override {
    return value(text);
  }
  bool string(string_t& text) override { return value(text); }
  bool binary(binary_t& /*bytes*/) override { return true; }

  bool start_object(std::size_t /*size*/) override {
    // A reader of all keys must see that one holds something, so that it can refuse it.
    if (keys_.empty() && target_ != nullptr) value("{...}");
    if (path_ == "[" || (path_ == "{[" && top_key_ == "results")) {
      require_range("the number of results", length(results_) + 1, 0, input_cell_limit / 10);
      results_.emplace_back();
      result_depth_ = length(path_) + 1;
    }
    return enter('{');
  }
  bool key(string_t& name) override {
    if (path_ == "{") top_key_ = name;
    const bool is_wanted = keys_.empty() || std::ranges::count(keys_, name) > 0;
    KeyedRows* owner =
        path_ == "{" ? &top_level_ : (length(path_) == result_depth_ ? &results_.back() : nullptr);
    if (owner != nullptr && owner->contains(name))
      throw InputError("the key " + quote(name) + " occurs twice");
    target_ = is_wanted && owner != nullptr ? &(*owner)[name] : nullptr;
    require_range("the number of values", cells_ += target_ != nullptr ? 1 : 0, 0,
                  input_cell_limit);
    lists_ = 0;
    return starts_row_ = true;
  }
  bool end_object() override {
    if (length(path_) == result_depth_) result_depth_ = 0;
    target_ = nullptr;
    return leave();
  }
  bool start_array(std::size_t /*size*/) override {
    ++lists_;
    return enter('[');
  }
  bool end_array() override { return leave(); }

  bool parse_error(std::size_t /*position*/, const std::string& token,
                   const Json::exception& error) override {
    constexpr int overflow = 406;
    if (error.id == overflow)
      throw LimitError(quote(token) + " exceeds the limit of a JSON number, 1e308");
    const std::string message = error.what();
    throw InputError("JSON " + message.substr(message.find("] ") + 2, 200));
  }

 private:
  bool enter(char bracket) {
    path_ += bracket;
    require_range("the nesting of JSON", length(path_), 0, nesting_limit);
    if (bracket == '{') target_ = nullptr;
    return starts_row_ = true;
  }
  bool leave() {
    path_.pop_back();
    return starts_row_ = true;
  }
  bool value(const std::string& text) {
    if (path_ == "{" && top_key_ == "schema" && text != "1" && text != "1.0") {
      throw InputError(
          fmt::format("schema {} is newer than this sdckit, which reads schema 1", quote(text)));
    }
    if (path_ == "{" && top_key_ == "command") command_ = text;
    if (target_ == nullptr) return true;
    require_range("the number of values", ++cells_, 0, input_cell_limit);
    if (std::exchange(starts_row_, false)) target_->emplace_back();
    target_->back().push_back(text);
    return true;
  }

  const Words& keys_;
  KeyedRows top_level_;
  std::vector<KeyedRows> results_;
  /// The open brackets.
  std::string path_;
  std::string top_key_;
  std::string command_;
  int result_depth_ = 0;
  std::vector<Words>* target_ = nullptr;
  /// Lists opened since the last key.
  int lists_ = 0;
  bool starts_row_ = true;
  int cells_ = 0;
};

std::vector<KeyedRows> read_csv_results(const TextTable& table, const Words& keys) {
  const auto column_of = [&](std::string_view name) {
    return std::ranges::find(table.header.cells, name, column_name) - table.header.cells.begin();
  };
  const auto quantity = column_of("quantity");
  std::map<Words, KeyedRows> results;
  // Each list must count up from 1, or a sorted or filtered file would be misread.
  std::map<std::pair<Words, std::string>, std::pair<int, int>> last_indices;
  for (TextRow row : table.rows) {
    row.cells.resize(std::max(row.cells.size(), table.header.cells.size()));
    const std::string& key = row.cells[quantity];
    Words method = row.cells;
    for (const char* name : {"quantity", "sweep", "row", "column", "value"})
      method[column_of(name)].clear();
    for (const std::string& name : keys) {
      const auto column = column_of(canonical(name));
      if (column < length(table.header.cells) && !method[column].empty() &&
          !(results.contains(method) && results[method].contains(name)))
        results[method][name] = {{method[column]}};
    }
    if (key.starts_with("update_") && std::ranges::count(keys, "update") > 0)
      results[method]["update"] = {{key.substr(7)}};
    if (std::ranges::count(keys, key) == 0) continue;
    // The one quantity that is a name, and has no indices.
    if (key == "precond_explicit") {
      results[method][key] = {{row.cells[column_of("value")]}};
      continue;
    }
    in_context(row.place, [&] {
      if (row.cells.size() > table.header.cells.size())
        throw InputError("it has more cells than the header");
      const auto index = [&](const char* name) {
        const std::string& cell = row.cells[column_of(name)];
        return cell.empty() ? 0 : whole_cell(name, cell, input_cell_limit);
      };
      const bool is_matrix = index("column") > 0;
      const int outer = is_matrix ? index("row") : index("sweep");
      const int inner = is_matrix ? index("column") : index("row");
      auto& [last_outer, last_inner] = last_indices[{method, key}];
      const bool starts_list =
          inner == 1 && (outer == last_outer + 1 || outer == 1 || last_inner == 0);
      if (!starts_list && (last_inner == 0 || outer != last_outer || inner != last_inner + 1))
        throw InputError("the entries of " + key + " are out of order, or one is missing");
      last_outer = outer;
      last_inner = inner;
      std::vector<Words>& rows = results[method][key];
      if (starts_list) rows.emplace_back();
      const std::string& text = row.cells[column_of("value")];
      rows.back().push_back(plain_number(table.delimiter == ',' ? text : replaced(text, ",", ".")));
    });
  }
  std::vector<KeyedRows> list;
  list.reserve(results.size());
  for (auto& [method, result] : results) list.push_back(std::move(result));
  return list;
}

}  // namespace

std::string file_text(const Contents& contents) {
  const auto* bytes = std::get_if<std::string>(&contents);
  std::string text = bytes != nullptr ? decode_text(*bytes) : "";
  const auto schema = text.find("\"schema\"");
  const auto start = text.find_last_not_of(" \t\n", schema - 1);
  if (schema == std::string::npos || start >= schema || text[start] != '{' || is_json_objects(text))
    return text;
  // Empty lines take its place, so that errors name the right line.
  std::replace_if(
      text.begin(), text.begin() + static_cast<std::ptrdiff_t>(start),
      [](char c) { return c != '\n'; }, ' ');
  return text.substr(0, text.rfind('}') + 1);
}

bool is_json_objects(std::string_view text) {
  text = trimmed(text);
  if (text.starts_with('[')) text = trimmed(text.substr(1));
  return text.starts_with('{') && trimmed(text.substr(1)).starts_with('"');
}

std::vector<KeyedRows> read_json_results(std::string_view text, const Words& keys) {
  ResultCollector collector(keys);
  Json::sax_parse(text, &collector, Json::input_format_t::json, true, true);
  std::vector<KeyedRows> results = std::move(collector).results();
  for (KeyedRows& result : results)
    std::erase_if(result, [](const auto& item) { return item.second.empty(); });
  return results;
}

std::string read_json_command(std::string_view text) {
  const Words keys{"command"};
  ResultCollector collector(keys);
  Json::sax_parse(text, &collector, Json::input_format_t::json, true, true);
  return collector.command();
}

std::optional<std::vector<KeyedRows>> read_own_results(std::string_view text, const Words& keys) {
  if (is_json_objects(text)) return read_json_results(text, keys);
  if (auto printed = read_printed_table(text, keys)) return printed;
  const auto table = read_delimited(text, {"quantity", "sweep", "row", "column", "value"});
  return table ? std::optional(read_csv_results(*table, keys)) : std::nullopt;
}

}  // namespace sdckit::detail
