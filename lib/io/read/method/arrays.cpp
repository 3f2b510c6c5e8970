#include "io/read/method/arrays.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "io/read/grammar/columns.hpp"
#include "io/read/input_text.hpp"
#include "io/read/titles.hpp"
#include "sdckit/number/text/expression.hpp"

namespace sdckit::detail {
namespace {

bool is_data(Role role) {
  return role != Role::unknown && role < Role::derived && role != Role::sweep;
}

/// "a 2 1" for "double a[2][1]", as read_expression() asks for it.
std::string variable_of(const Array& array) {
  const std::string_view label = array.name.substr(0, array.name.find_first_of("(["));
  std::string_view rest = array.name.substr(label.size());
  const std::string subscript = take_subscript(rest);
  if (!rest.empty()) return std::string(array.name.substr(array.name.rfind(' ') + 1));
  return std::string(name_at(label.substr(label.rfind(' ') + 1))) + subscript;
}

class ArrayReader {
 public:
  explicit ArrayReader(CellTexts& texts) : texts_(texts) {}

  Arrays read(Blocks blocks) && {
    for (Block& block : blocks) add({std::move(block)});
    Arrays parts;
    for (Array& array : arrays_) split_at_names(std::move(array), parts);
    for (const Array& array : parts) {
      if (!array.is_scalar) whole_roles_.insert(array.label.role);
      const auto is_past_first = [](const std::string& index) {
        return index.find_first_not_of("01") < index.size();
      };
      has_list_ =
          has_list_ || array.rows.size() > 1 || array.rows[0].size() > 1 ||
          (is_data(array.label.role) && std::ranges::any_of(array.label.indices, is_past_first));
    }
    std::erase_if(parts, [&](const Array& array) { return is_helper(array); });
    if (parts.empty())
      throw InputError(unread_.empty() ? "it holds no numbers" : unread_.begin()->second);
    return parts;
  }

 private:
  bool is_text(const Cell& cell) const { return faults_.contains(cell.text.data()); }

  void add(Array array) {
    array.label = label_of(array.name);
    array.is_scalar =
        !array.source.empty() && array.brackets == Brackets::none && array.rows[0].size() == 1;
    if (array.is_scalar) copy_last_row(array);
    if (array.label.role == Role::setting && !array.is_scalar) array.label.role = Role::unknown;
    if (array.label.role != Role::embedded && !array.name.empty() &&
        ends_with_any(array.name, "+-/*"))
      reject(array.rows[0], quote(array.source) + " is code, which sdckit does not run");
    if (array.rows[0].size() == 1 && array.factor_after.starts_with('*') && array.rows.size() == 1)
      reject(array.rows[0], "the list could be repeated or multiplied; write its entries");
    const std::string written(array.rows[0].cells[0].text);
    int numbers = 0;
    const Cell* text = nullptr;
    for (Row& row : array.rows) {
      for (Cell& cell : row.cells) {
        make_plain(cell, array, row);
        numbers += is_text(cell) ? 0 : 1;
        if (text == nullptr && is_text(cell)) text = &cell;
      }
    }
    if (text != nullptr && is_code(array, numbers)) {
      if (array.is_scalar && written.find_first_of("0123456789") < written.size())
        unread_.emplace(
            variable_of(array),
            fmt::format("line {}: {} = {} is beyond what sdckit computes: {}", array.rows[0].line,
                        quote(variable_of(array)), quote(written), faults_.at(text->text.data())));
      variables_.erase(variable_of(array));
      return;
    }
    if (array.is_scalar && text == nullptr)
      variables_[variable_of(array)] = read_expression(array.rows[0].cells[0].text);
    if (text == nullptr && array.is_scalar && is_data(array.label.role) &&
        lists_.contains(array.name))
      reject(array.rows[0], name_of(array) + " is given a second time");
    if (!array.is_scalar) lists_.insert(array.name);
    if (!continues_last(array)) arrays_.push_back(std::move(array));
  }

  /// The last row of an earlier matrix, as in A(end,:), A[end, :] or A[-1].
  void copy_last_row(Array& array) {
    const std::string text = replaced(
        replaced(replaced(std::string(array.rows[0].cells[0].text), " ", ""), ".copy()", ""), "'",
        "");
    const std::string name(name_at(text));
    const auto is_named = [&](const Array& other) {
      return other.rows.size() > 1 && variable_of(other) == name;
    };
    const auto matrix = text.find_first_of(":-") < text.size() && !name.empty()
                            ? std::find_if(arrays_.rbegin(), arrays_.rend(), is_named)
                            : arrays_.rend();
    if (matrix == arrays_.rend() ||
        !is_among(text.substr(name.size()),
                  fmt::format("(end,:) [end,:] [-1] [-1,:] ({},:)", matrix->rows.size())))
      return;
    array.rows[0].cells = matrix->rows.back().cells;
    array.is_scalar = false;
  }

  /// Replaces its text by a plain expression, or else notes why it is none.
  void make_plain(Cell& cell, const Array& array, const Row& row) {
    // A lone dot is Julia's zero.
    if (cell.text == "⋅") cell.text = texts_.emplace_back("0");
    const bool is_scaled =
        !(array.factor_before.empty() && array.factor_after.empty()) && cell.text != "0";
    const auto variable = [&](const std::string& name) -> const Expression* {
      const auto found = variables_.find(name);
      if (found == variables_.end() && unread_.contains(name)) throw InputError(unread_.at(name));
      if (found == variables_.end()) return nullptr;
      used_.insert(name);
      // Variables can double a text with each line.
      require_range("the length of all expressions", substituted_ += length(found->second.text), 0,
                    limits::input_bytes);
      return &found->second;
    };
    try {
      if (!is_scaled && !cell.text.starts_with('+') && is_number(cell.text)) return;
      const std::string whole = is_scaled
                                    ? array.factor_before + operand(cell.text) + array.factor_after
                                    : std::string(cell.text);
      with_numbers_changed(
          whole, [](const std::string& number) { return is_number(number) ? number : ""; });
      cell.text = texts_.emplace_back(read_expression(whole, variable).text);
    } catch (const LimitError& error) {
      throw LimitError(line_label(row.line) + ": " + error.what());
    } catch (const InputError& error) {
      faults_[cell.text.data()] = error.what();
      require_range("the number of cells of text", length(faults_), 0, input_text_limit);
    }
  }

  /// For an array with text: whether it is prose, or code that defines no part of a method.
  bool is_code(Array& array, int numbers) const {
    const Label& label = array.label;
    const std::string_view first = array.rows[0].cells[0].text;
    const bool is_bare = array.brackets == Brackets::none;
    if (array.name.empty())
      return is_bare && numbers == 0 && !arrays_.empty() && !array.follows_title &&
             is_title(join(joined(array.rows).entries(), " "));
    const bool is_prose =
        is_title(array.source) && array.source.find('=') == std::string_view::npos;
    // Under any name, the type of the nodes must not pass for code.
    const bool names_nodes =
        array.is_scalar &&
        is_among(canonical(first),
                 "gauss lobatto radau radau-right radau-left legendre equid equidistant uniform "
                 "chebyshev cheby-1 cheby-2 cheby-3 cheby-4");
    if (names_nodes || (is_prose && label.name.size() > 1 && label.role == Role::nodes))
      array.label.role = Role::setting;
    if (label.role == Role::setting) return false;
    if (!is_data(label.role))
      return numbers == 0 || is_title(array.source) || (is_bare && is_word(first));
    if (is_prose || first == label.name ||
        is_among(unqualified(name_at(first)), "zeros null nullptr none nothing"))
      return true;
    // Programs give one letter to many things. A c that code computes is the row sums.
    return array.is_scalar && is_among(label.name, "c C t x d w") &&
           (label.indices.empty() || array.name.back() != ']');
  }

  /// Rows without a name go on from a label that has numbers on its own line.
  bool continues_last(Array& array) {
    if (arrays_.empty() || !array.name.empty() || array.follows_title ||
        array.brackets != Brackets::none)
      return false;
    Array& last = arrays_.back();
    const Role role = last.label.role;
    if (last.source.empty() || last.brackets != Brackets::none || role == Role::setting)
      return false;
    if (last.is_scalar) {
      const bool is_count = is_whole(last.rows[0].cells[0].text);
      if (role == Role::sweep) array.label = last.label;
      const bool is_column = array.rows[0].size() == 1;
      if (used_.contains(variable_of(last)) || !last.label.indices.empty() || role == Role::sweep ||
          (is_count && role == Role::unknown) ||
          (!is_column && role != Role::A && role != Role::preconditioner))
        return false;
      if (role == Role::unknown || is_among(last.label.name, "c t x d"))
        reject(last.rows[0], quote(last.source) +
                                 " could be a variable or start the column; put '#' before it, or "
                                 "the column in brackets");
    }
    std::ranges::move(array.rows, std::back_inserter(last.rows));
    last.is_scalar = false;
    return true;
  }

  /// Removes known names that start rows or have a line of their own, as in "b | 1/2 1/2". Returns
  /// them by the last cell of the row that they name.
  std::map<const char*, Label> take_names(Rows& rows) const {
    std::map<const char*, Label> names;
    const auto is_other_text = [&](const Row& row) {
      return is_text(row.cells[0]) && label_of(row.cells[0].text).role == Role::unknown;
    };
    if (std::any_of(rows.begin() + 1, rows.end(), is_other_text) ||
        (is_text(rows.back().cells[0]) && rows.back().size() == 1))
      return names;
    for (auto row = rows.begin(); row != rows.end(); ++row) {
      if (!is_text(row->cells[0]) || is_other_text(*row) ||
          (row->size() > 1 && is_text(row->cells[1])))
        continue;
      const Label label = label_of(row->cells[0].text);
      const bool is_numbered = label.role == Role::sweep && label.indices.empty() &&
                               row->size() > 1 && is_whole(row->cells[1].text);
      row->cells.erase(row->cells.begin(), row->cells.begin() + (is_numbered ? 2 : 1));
      const auto named = row->cells.empty() && row + 1 != rows.end() ? row + 1 : row;
      if (!named->cells.empty()) names[named->cells.back().text.data()] = label;
    }
    std::erase_if(rows, [](const Row& row) { return row.cells.empty(); });
    return names;
  }

  void split_at_names(Array array, Arrays& parts) const {
    const auto names = array.name.empty() ? take_names(array.rows) : std::map<const char*, Label>();
    if (array.rows.empty()) return;
    const auto is_known = [](const Words& header) {
      return std::ranges::any_of(
          header, [](const std::string& name) { return label_of(name).role != Role::unknown; });
    };
    if (array.label.role != Role::weights &&
        (array.source.empty() || array.brackets != Brackets::none))
      read_header(array, is_known, [&](std::string_view text) {
        return faults_.contains(text.data()) && is_word(text);
      });
    // A line with just a name heads a row as well as a column.
    const std::string_view title = trimmed(array.heading.substr(0, array.heading.rfind('\n') + 1));
    const std::string_view last_title = trimmed(title.substr(title.rfind('\n') + 1));
    if (array.name.empty() && array.follows_title && name_at(last_title) == last_title)
      array.label = label_of(last_title);
    if (array.name.empty() && array.label.role == Role::unknown) array.label = {};
    const Rows rows = std::exchange(array.rows, {});
    for (const Row& row : rows) {
      const auto name = names.find(row.cells.back().text.data());
      if (name != names.end()) array.label = name->second;
      if (name != names.end() || &row == rows.data()) parts.push_back(array);
      parts.back().rows.push_back(row);
      if (array.label.role != Role::setting &&
          (array.header.size() < 2 || row.size() > length(array.header)))
        require_numbers(row, array);
    }
  }

  void require_numbers(const Row& row, const Array& array) const {
    for (const Cell& cell : row.cells) {
      if (!is_text(cell)) continue;
      const std::string& fault = faults_.at(cell.text.data());
      if (fault.starts_with("line ")) throw InputError(fault);
      if (row.line == 0 && !array.name.empty())
        throw InputError(fmt::format("{}: {}", array.name, fault));
      reject(row, fault + ((array.name.empty() && !cell.text.ends_with(')')) || !is_word(cell.text)
                               ? advice_on_text(cell.text)
                               : ""));
    }
  }

  /// Whether an array is a count, or a variable for later entries, whatever its name.
  bool is_helper(const Array& array) const {
    const Role role = array.label.role;
    if (!array.is_scalar) return false;
    const bool is_used = used_.contains(variable_of(array));
    if (role == Role::setting) return is_used;
    const bool has_indices = !array.label.indices.empty();
    if (!is_data(role)) return is_used || !has_indices;
    // One number cannot be a whole part of a method that has several.
    if (!has_indices) return has_list_;
    // In a listing, an entry may be used and still be an entry.
    return is_used && (whole_roles_.contains(role) ||
                       (role != Role::weights && whole_roles_.contains(Role::A)));
  }

  CellTexts& texts_;
  Arrays arrays_;
  std::map<std::string, Expression> variables_;
  std::set<std::string> used_;
  /// The names of the arrays that are not single numbers.
  std::set<std::string_view> lists_;
  long long substituted_ = 0;
  /// For each variable whose value could not be read, why. The same for each cell, by its address.
  std::map<std::string, std::string> unread_;
  std::map<const char*, std::string> faults_;
  /// Whether any array has several entries; and the roles of those that are not single numbers.
  bool has_list_ = false;
  std::set<Role> whole_roles_;
};

}  // namespace

Arrays arrays_of(Blocks blocks, CellTexts& texts) {
  return ArrayReader(texts).read(std::move(blocks));
}

Arrays take_arrays(Arrays& arrays, const std::function<bool(const Array&)>& is_taken) {
  Arrays taken;
  std::ranges::copy_if(arrays, std::back_inserter(taken), is_taken);
  std::erase_if(arrays, is_taken);
  return taken;
}

Arrays take_arrays(Arrays& arrays, Role role) {
  return take_arrays(arrays, [&](const Array& array) { return array.label.role == role; });
}

Rows rows_of(const Arrays& arrays) {
  Rows rows;
  for (const Array& array : arrays) rows.insert(rows.end(), array.rows.begin(), array.rows.end());
  return rows;
}

std::string name_of(const Array& array) {
  return array.label.name.empty() ? "the array without a name" : quote(array.label.name);
}

}  // namespace sdckit::detail
