// A file with two tableaux, which are the halves of an IMEX pair.
#include "io/read/method/tableau_layout.hpp"

#include <algorithm>
#include <array>

namespace sdckit::detail {
namespace {

/// "A_exp", "Aexp" and "exp.A" are all an A with the mark "exp".
struct MarkedName {
  Role role = Role::unknown;
  std::string mark{};
};

MarkedName marked_name(const Label& label) {
  Words parts = split(replaced(replaced(canonical(label.name), ".", "-"), " ", "-"), '-');
  const auto letter = std::find_if(parts.rbegin(), parts.rend(),
                                   [](const std::string& part) { return is_among(part, "a b c"); });
  std::string& head = letter != parts.rend() ? *letter : parts.back();
  const auto place = std::string_view("abc").find(head.substr(0, 1));
  if (head.empty() || place == std::string_view::npos) return {};
  head.erase(0, 1);
  const std::string mark = join(parts, "");
  const std::string shorter =
      replaced(replaced(replaced(mark, "embedded", ""), "embed", ""), "emb", "");
  if (place == 1 && shorter != mark) return {Role::embedded, shorter};
  return {std::array{Role::A, Role::weights, Role::nodes}.at(place), mark};
}

/// Two Butcher arrays, one after the other, as sdckit writes a pair in LaTeX.
std::vector<Arrays> ruled_halves(const Arrays& arrays) {
  const auto is_whole = [](const Array& array) {
    return array.label.role != Role::A && array.rows[0].has_bar &&
           std::ranges::any_of(array.rows, &Row::follows_rule);
  };
  if (arrays.size() != 2 || !std::ranges::all_of(arrays, is_whole)) return {};
  return {{arrays[0]}, {arrays[1]}};
}

}  // namespace

std::vector<Arrays> split_pair(const Arrays& arrays) {
  Words marks;
  for (const Array& array : arrays) {
    const auto [role, mark] = marked_name(array.label);
    // Without this, "alpha" and "accuracy" would be matrices A with a mark.
    const bool is_matrix =
        array.rows.size() > 1 || !array.label.indices.empty() || array.label.role == Role::A;
    if (role == Role::A && is_matrix && std::ranges::count(marks, mark) == 0) marks.push_back(mark);
  }
  if (marks.size() != 2) return ruled_halves(arrays);
  std::vector<Arrays> halves(2);
  for (int half = 0; half < 2; ++half) {
    const auto has_own = [&](Role role) {
      return std::ranges::any_of(arrays, [&](const Array& array) {
        const MarkedName name = marked_name(array.label);
        return name.role == role && name.mark == marks[half];
      });
    };
    for (Array array : arrays) {
      const auto [role, mark] = marked_name(array.label);
      const bool is_marked = role != Role::unknown && std::ranges::count(marks, mark) > 0;
      if (is_marked) array.label.role = role;
      const bool is_vector = array.label.role >= Role::weights && array.label.role <= Role::nodes;
      // Both halves may share b, c and the embedded weights.
      const bool is_shared =
          is_vector && !has_own(array.label.role) && (!is_marked || mark.empty());
      // What belongs to neither is kept, and refused.
      if ((is_marked ? mark == marks[half] : !is_vector) || is_shared)
        halves[half].push_back(std::move(array));
    }
    if (std::ranges::count(halves[half], Role::weights,
                           [](const Array& a) { return a.label.role; }) == 0)
      return {};
  }
  const auto says_explicit = [](const std::string& mark) {
    return mark.find("exp") != std::string::npos || is_among(mark, "e ex erk");
  };
  if (says_explicit(marks[0]) && !says_explicit(marks[1])) std::swap(halves[0], halves[1]);
  return halves;
}

}  // namespace sdckit::detail
