// Eigenvalues and nilpotency of a matrix, from its characteristic polynomial.
#pragma once

#include <optional>

#include "sdckit/number/decider.hpp"

namespace sdckit::detail {

/// One value that is proved not to be zero settles it, whatever the others are.
bool all_zero(const Reals& values, Decider& decider);

class Eigenproblem {
 public:
  /// `exactness` applies to the work on a rational matrix.
  explicit Eigenproblem(RealMatrix matrix, Exactness exactness = Exactness::bounded)
      : matrix_(std::move(matrix)), exactness_(exactness) {}
  /// A matrix that a proof elsewhere has shown to be nilpotent.
  static Eigenproblem nilpotent(int size, int index);

  /// For when a proof elsewhere has shown that at least `count` eigenvalues are zero.
  void set_known_zeros(int count) { known_zeros_ = count; }

  bool is_nilpotent(Decider& decider);
  /// The smallest power that is zero; `nullopt` when there is none.
  std::optional<int> nilpotency_index(Decider& decider);
  Real radius(Decider& decider);
  /// Unlike radius(), this has to decide which eigenvalues are zero.
  Complexes eigenvalues(Decider& decider);

  const RealMatrix& matrix() const { return matrix_; }
  const Reals& polynomial();
  /// As given to nilpotent().
  const std::optional<int>& known_index() const { return known_index_; }

 private:
  bool is_triangular() const;
  const Complexes& roots();

  RealMatrix matrix_;
  Exactness exactness_;
  std::optional<int> known_index_;
  int known_zeros_ = 0;
  std::optional<Reals> polynomial_;
  std::optional<Complexes> roots_;
};

/// Rounded, by decreasing modulus, then by decreasing real and imaginary part.
std::vector<ComplexNumber> round_sorted(const Complexes& values, Decider& decider,
                                        const NumberFormat& format);

}  // namespace sdckit::detail
