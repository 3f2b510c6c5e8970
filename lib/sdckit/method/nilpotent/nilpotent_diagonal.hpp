// Newton's method for a diagonal D that makes I − D⁻¹Q nilpotent, and the proof of its result.
#pragma once

#include <optional>
#include <vector>

#include "sdckit/collocation/collocation.hpp"

namespace sdckit::detail {

/// Without a node at 0, and with no error bound.
std::vector<double> approx_block_nodes(const Collocation& collocation);

/// Diagonals here belong to the block of Q without its explicit stage.
class NilpotentDiagonal {
 public:
  /// Newton's method from `start`, to about five digits. `nullopt` when it does not converge.
  static std::optional<NilpotentDiagonal> search(SharedCollocation collocation,
                                                 const std::vector<double>& start);
  /// The same, but faster, for a well-conditioned solution such as MIN-SR-S on a family's nodes.
  static std::optional<NilpotentDiagonal> search_in_family(SharedCollocation collocation,
                                                           const std::vector<double>& start);

  const Collocation& collocation() const { return *collocation_; }
  /// With no error bound.
  std::vector<double> approx_diagonal() const;
  /// Balls that are proved to hold a locally unique solution, tight to the working precision.
  /// Throws SolverError when the proof fails.
  Reals enclose();

 private:
  explicit NilpotentDiagonal(SharedCollocation collocation);
  /// `caution` multiplies the precision, and the bits that must have settled.
  bool iterate_from(const std::vector<double>& start, int caution);
  bool refine(const BallMatrix& C, Bits goal);

  SharedCollocation collocation_;
  /// A column of exact floats.
  BallMatrix d_;
  /// Estimates: the correct bits of d, and the bits that one Newton step loses to cancellation.
  Bits accuracy_ = 0;
  Bits loss_;
  /// As `newton_slack`, but more for an ill-conditioned root.
  Bits slack_;
  /// The last proved balls. The proof needs far more bits than most callers do.
  Reals enclosure_;
  Bits enclosure_bits_ = 0;
};

/// A diagonal within `radii` of `centre` that is proved to make K_S nilpotent. Here all three hold
/// the explicit stage too.
std::optional<Reals> nilpotent_diagonal_near(const SharedCollocation& collocation,
                                             const Reals& centre, const Reals& radii);

}  // namespace sdckit::detail
