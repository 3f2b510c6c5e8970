#include "io/read/grammar/arrays.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/read/input_text.hpp"

namespace sdckit::detail {
namespace {

/// `stem` is canonical, and has no separators.
Role role_of(const std::string& stem) {
  if (stem == "a") return Role::A;
  if (is_among(stem, "b w weight weights")) return Role::weights;
  if (is_among(stem, "bhat hatb b\u0302 b* b' bstar btilde bh be bemb bembed bembedded embedded"))
    return Role::embedded;
  // As in bembedt and bhat5.
  if (stem.starts_with("bemb") || stem.starts_with("bhat")) return Role::embedded;
  if (is_among(stem, "c t x tau τ node nodes abscissae")) return Role::nodes;
  if (stem == "d") return Role::d;
  if (is_among(stem, "qdelta qd qi diag diagonal")) return Role::preconditioner;
  if (is_among(stem, "k sweep")) return Role::sweep;
  return is_among(stem, "q sdelta dtau endinterpolation") ? Role::other : Role::unknown;
}

}  // namespace

Words Row::entries() const {
  Words texts;
  for (const Cell& cell : cells) texts.push_back(cell.text);
  return texts;
}

Words Array::entries() const {
  Words texts;
  for (const Row& row : rows) std::ranges::copy(row.entries(), std::back_inserter(texts));
  return texts;
}

Label label_of(const std::string& name) {
  const std::size_t stem_end = name.find_last_not_of("0123456789_") + 1;
  Label label{name.substr(0, stem_end), Role::unknown,
              split_words(replaced(name.substr(stem_end), "_", " "))};
  std::string rest = canonical(label.name.substr(label.name.rfind('.') + 1));
  // No known name is longer than this.
  rest.erase(0, rest.size() - std::min<std::size_t>(rest.size(), 40));
  for (std::size_t start = 0; label.role == Role::unknown; ++start) {
    label.role = role_of(replaced(rest.substr(start), "-", ""));
    start = rest.find('-', start);
    if (start == std::string::npos) break;
  }
  return label;
}

void reject(const Row& row, const std::string& cause) {
  throw InputError(row.line > 0 ? line_label(row.line) + ": " + cause : cause);
}

void ignore_others(Arrays& arrays, Words& notes, bool (*is_wanted)(Role)) {
  Words names;
  std::erase_if(arrays, [&](const Array& array) {
    if (is_wanted(array.label.role)) return false;
    const std::string name = array.label.role == Role::none
                                 ? fmt::format("the numbers from line {} on", array.rows[0].line)
                                 : quote(array.label.name);
    if (names.size() < 8 && std::ranges::count(names, name) == 0) names.push_back(name);
    return true;
  });
  if (!names.empty()) notes.push_back("ignored " + join(names, ", "));
}

}  // namespace sdckit::detail
