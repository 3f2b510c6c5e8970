// Rooted trees (Hairer, Nørsett and Wanner, Solving Ordinary Differential Equations I, §II.2).
#pragma once

#include <string>
#include <vector>

namespace sdckit::detail {

/// There are 87,811 trees with 15 vertices, and nearly three times as many with each further one.
inline constexpr int largest_tree = 15;
/// With two colours there are 89,894 of 9 vertices, and five times as many with each further one.
inline constexpr int largest_coloured_tree = 9;

/// The tree `stem` with `branch` attached to its root. Both are positions in the list of trees, and
/// −1 for the single vertex. No branch of `stem` comes later in the list than `branch`.
struct Tree {
  int order;
  int stem;
  int branch;
  /// How often `branch` occurs at the root.
  int copies;
  /// γ and σ
  long density;
  long symmetry;
  /// Of its root: 1 for the explicit part of an IMEX method.
  int colour;
};

class Forest {
 public:
  explicit Forest(int colours = 1);

  int colours() const { return starts_[1]; }
  int largest_order() const { return colours() == 1 ? largest_tree : largest_coloured_tree; }
  /// Lists the trees with up to `order` vertices, by increasing order.
  void grow_to(int order);
  const Tree& operator[](int index) const { return trees_[index]; }
  /// The trees with `order` vertices are those from first(order) up to first(order + 1).
  int first(int order) const { return starts_[order - 1]; }

 private:
  std::vector<Tree> trees_;
  std::vector<int> starts_;
};

/// The order condition of a tree, such as "sum(b * c^2 * A(c)) = 1/10". Products are taken entry by
/// entry, and A(x) is the matrix times x. With two colours, each name ends in _I or _E.
std::string condition_text(const Forest& forest, int tree);

}  // namespace sdckit::detail
