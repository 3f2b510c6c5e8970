// Reads back a table that sdckit wrote as text, code or LaTeX. Those have a fixed layout, so the
// arrays are found by their names, and the code round them need not be understood.
#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "io/read/grammar/latex.hpp"
#include "io/read/input_text.hpp"
#include "io/read/own/own_files.hpp"
#include "sdckit/number/text/expression.hpp"

namespace sdckit::detail {
namespace {

constexpr std::string_view::size_type npos = std::string_view::npos;

bool is_in_name(char c) { return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_'; }

/// "legendre gauss, M = 3, lu, K = 2, explicit ee" or "rk4, 4 stages", perhaps as a comment.
std::optional<KeyedRows> read_heading(std::string_view line) {
  line = trimmed(line.substr(std::min(line.find_first_not_of("/#!% "), line.size())));
  if (line.ends_with(')')) line = line.substr(0, line.rfind(" ("));
  const Words parts = split(replaced(std::string(line), ", ", "\n"), '\n');
  if (parts.size() == 2 && parts[1].ends_with(" stages")) return KeyedRows{{"rk", {{parts[0]}}}};
  if (parts.size() < 4 || !parts[1].starts_with("M = ") || !parts[3].starts_with("K = ") ||
      split_words(parts[0]).size() != 2)
    return std::nullopt;
  KeyedRows result{{"node_type", {{split_words(parts[0])[0]}}},
                   {"quad_type", {{split_words(parts[0])[1]}}},
                   {"M", {{parts[1].substr(4)}}},
                   {"precond", {{parts[2]}}},
                   {"sweeps", {{parts[3].substr(4)}}}};
  for (auto part = parts.begin() + 4; part != parts.end(); ++part) {
    const Words words = split_words(*part);
    if (words.size() == 2) result[words[0] == "from" ? "start" : words[0]] = {{words[1]}};
  }
  return result;
}

/// A key on a line of its own or before its values, and the rows of a matrix below it.
void read_text_arrays(const Words& lines, KeyedRows& result) {
  std::string key;
  bool is_diagonal = false;
  for (const std::string& line : lines) {
    Words words = split_words(line);
    if (words.empty() || read_heading(line)) continue;
    if (!is_number(words[0])) {
      key = replaced(words[0], ",", "");
      is_diagonal = words.back() == "(diagonal)";
      if (words.size() == 1 || is_diagonal || words[0].ends_with(',')) continue;
      words.erase(words.begin());
    }
    if (!is_diagonal) result[key].push_back(words);
    for (int i = 0; i < length(words) && is_diagonal; ++i) {
      require_range("the size of a diagonal", length(words), 1, limits::nodes + 1);
      result[key].emplace_back(words.size(), "0")[i] = words[i];
    }
  }
}

/// What follows the first definition of a name that is the key, or ends in "_" and the key.
std::optional<std::string_view> definition_of(std::string_view text, const std::string& key) {
  for (auto at = text.find(key, 1); at != npos; at = text.find(key, at + 1)) {
    std::string_view rest = text.substr(at + key.size());
    if ((is_in_name(text[at - 1]) && text[at - 1] != '_') || rest.empty() || is_in_name(rest[0]))
      continue;
    rest.remove_prefix(std::min(rest.find_first_not_of("[]()0123456789, "), rest.size()));
    if (rest.starts_with("{{")) return rest;
    if (rest.starts_with('=')) return trimmed(rest.substr(1));
  }
  return std::nullopt;
}

/// Those up to the end of the first brackets, without the types and precisions among them.
/// Fortran breaks a long array into parts, which `whole` defines.
Words numbers_in_brackets(std::string_view text, std::string_view whole) {
  const bool is_reshaped = text.starts_with("reshape(");
  Words numbers;
  for (int depth = 0; !text.empty() && (depth > 0 || text[0] != '\n');) {
    const std::size_t sign = text[0] == '-' ? 1 : 0;
    std::size_t size = number_length(text.substr(sign));
    if (size > 0) {
      std::string& number = numbers.emplace_back(text.substr(0, size += sign));
      // Julia writes a float as 1.5f-3.
      const std::string_view rest = text.substr(size);
      const std::string_view exponent = rest.substr(0, rest.find_first_not_of("f-0123456789"));
      if (exponent.size() > 1 && exponent != "f0") number += "e" + std::string(exponent.substr(1));
      size += exponent.size();
      require_range("the number of values", length(numbers), 0, input_cell_limit);
    } else if (text.starts_with("\", 1}")) {
      size = 4;  // The divisor of a C++ header's decimal.
    } else if (text.starts_with("precision=")) {
      size = text.find_first_not_of("0123456789", 10);
    } else if (is_in_name(text[0])) {
      size = std::ranges::find_if_not(text, is_in_name) - text.begin();
      const std::string name(text.substr(0, size));
      if (const auto part = name.starts_with("part_") ? definition_of(whole, name) : std::nullopt) {
        std::ranges::move(numbers_in_brackets(*part, {}), std::back_inserter(numbers));
        require_range("the number of values", length(numbers), 0, input_cell_limit);
      }
    } else {
      size = 1;
      if (text.find_first_of("([{") == 0) ++depth;
      if (text.substr(0, 1).find_first_of(")]}") == 0 && --depth <= (is_reshaped ? 1 : 0)) break;
    }
    text.remove_prefix(std::min(size, text.size()));
  }
  return numbers;
}

/// The first of the `keys` is a vector, which shows the size.
void read_code_arrays(std::string_view text, const Words& keys, KeyedRows& result) {
  int size = 0;
  bool is_padded = text.find("--layout padded") != npos;
  const long long sweeps =
      result.contains("sweeps") ? parse_integer("K", result["sweeps"][0][0], 1, limits::sweeps) : 1;
  for (const std::string& key : keys) {
    const auto definition = definition_of(text, key);
    const Words numbers = definition ? numbers_in_brackets(*definition, text) : Words();
    if (numbers.empty()) continue;
    if (size == 0 && key != keys[0] && result.contains("M"))
      size = static_cast<int>(parse_integer("M", result["M"][0][0], 1, limits::nodes));
    if (size == 0) size = length(numbers);
    require_range("the number of rows", size, 1, 2048);
    const bool is_matrix = key.starts_with('Q') || key.starts_with('A');
    // Fortran may break the command across lines, but then holds K matrices.
    if (key == "QDelta" && length(numbers) == sweeps * (size + 1) * (size + 1)) is_padded = true;
    const int width = size + (is_matrix && is_padded ? 1 : 0);
    const int block = is_matrix ? width * width : width;
    if (length(numbers) % block != 0)
      throw InputError(fmt::format("its {} is not whole; write the table as JSON", key));
    std::vector<Words>& rows = result[key == "diagonals" ? "diagonal" : key];
    for (int i = 0; i < length(numbers); ++i) {
      const int inner = i % block;
      const bool is_by_columns = is_matrix && definition->starts_with("reshape(");
      if (i % width == 0) rows.emplace_back();
      rows.back().push_back(
          numbers[is_by_columns ? i - inner + inner % width * width + inner / width : i]);
    }
  }
}

/// A C++ header has no heading, but names its method in a type and in its command.
std::vector<KeyedRows> read_header_methods(std::string_view text, const Words& lines) {
  const auto start = text.find("The command:");
  const Words command =
      split_words(replaced(replaced(std::string(text.substr(std::min(start, text.size()),
                                                            text.find("// It defines") - start)),
                                    "\n//   ", ""),
                           "'", ""));
  std::vector<KeyedRows> results;
  for (const std::string& line : lines) {
    if (!line.starts_with("struct Table<") || !line.ends_with('>')) continue;
    const Words tags = split(replaced(line.substr(13, line.size() - 14), "_", "-"), ',');
    if (tags.size() != 4) continue;
    const auto tag = [&](int i) { return tags[i].substr(tags[i].rfind(':') + 1); };
    const auto own_sweeps = text.find("detail::Sweeps<", text.find(line));
    KeyedRows& result = results.emplace_back(KeyedRows{{"M", {{tags[0]}}},
                                                       {"quad_type", {{tag(2)}}},
                                                       {"node_type", {{tag(3)}}},
                                                       {"precond", {{"custom"}}},
                                                       {"sweeps", {{tags[0]}}}});
    if (own_sweeps != npos) {
      const std::string_view rest = text.substr(own_sweeps + 15);
      result["sweeps"] = {{std::string(rest.substr(0, rest.find('>')))}};
    }
    if (definition_of(text, "QDelta_explicit")) result["explicit"] = {{"custom"}};
    for (int i = 0; i + 1 < length(command); ++i) {
      if (command[i] == "-p") result["precond"] = {{command[i + 1]}};
      if (is_among(command[i], "--update --explicit"))
        result[command[i].substr(2)] = {{command[i + 1]}};
    }
  }
  return results;
}

/// Matrices have a name before them. Vectors are the columns of one array with a header.
void read_latex_arrays(std::string_view text, KeyedRows& result) {
  const auto name_of = [](const std::string& cell) {
    const std::string plain = replaced(replaced(cell, "\\texttt{\\char95}", "_"), "\\mbox{", "");
    return plain.substr(0, plain.find('}'));
  };
  std::string key;
  Words columns;
  std::string rows;
  for (const std::string& line : split(with_joined_latex_blocks(std::string(text)), '\n')) {
    if (line.find("\\begin{array}") != npos) {
      key = line.starts_with("\\mbox{") ? name_of(line) : "";
      columns.clear();
      rows.clear();
    } else if (!line.starts_with("\\end{array}")) {
      rows += replaced(line, "\\hline", "") + " ";
    } else {
      for (const std::string& row : split(replaced(rows, "\\\\", "\n"), '\n')) {
        Words cells = split(row, '&');
        for (std::string& cell : cells) {
          const auto power = cell.find("10^{");
          if (power != npos)
            cell = cell.substr(0, cell.find_first_of(" \\")) + "e" +
                   cell.substr(power + 4, cell.size() - power - 5);
        }
        if (!key.empty()) {
          result[key].push_back(cells);
        } else if (columns.empty()) {
          columns = cells;
        } else {
          for (int j = 1; j < std::min(length(cells), length(columns)); ++j) {
            if (!is_among(name_of(columns[j]), "nodes weights")) continue;
            result[name_of(columns[j])].resize(1);
            result[name_of(columns[j])][0].push_back(cells[j]);
          }
        }
      }
    }
  }
}

}  // namespace

std::optional<std::vector<KeyedRows>> read_printed_table(std::string_view text, const Words& keys) {
  const bool is_generated = text.find("Generated by sdckit") != npos;
  // The grammar reads the code of any other tableau.
  const bool is_long_tableau = text.find("sdckit tableau") != npos && text.find(" part_1(") != npos;
  if (is_generated ? text.find("sdckit coeffs") == npos && !is_long_tableau
                   : text.find("\n  evidence  ") == npos)
    return std::nullopt;
  const Words lines = split(text, '\n');
  std::vector<KeyedRows> results;
  auto first = lines.end();
  for (auto line = lines.begin(); line != lines.end(); ++line) {
    auto heading = line->starts_with('\\') ? std::nullopt : read_heading(*line);
    if (!heading) continue;
    results.push_back(std::move(*heading));
    first = std::min(first, line);
  }
  if (results.empty() && is_generated) results = read_header_methods(text, lines);
  if (results.empty() ||
      (results[0].contains("precond") && results[0]["precond"][0][0] == "design"))
    return std::nullopt;
  if (results.size() > 1)
    throw InputError(fmt::format("it holds {} results; write a file with one", results.size()));
  KeyedRows& result = results[0];
  if (!is_generated) {
    read_text_arrays({first, lines.end()}, result);
  } else if (text.find("\\begin{array}") != npos) {
    read_latex_arrays(text, result);
  } else {
    read_code_arrays(
        text,
        split_words(is_long_tableau ? "b c b_embedded A b_explicit c_explicit A_explicit"
                                    : "nodes weights QDelta QDelta_explicit QDelta_later "
                                      "QDelta_explicit_later diagonal diagonals"),
        result);
  }
  std::erase_if(result,
                [&](const auto& item) { return std::ranges::count(keys, item.first) == 0; });
  return results;
}

}  // namespace sdckit::detail
