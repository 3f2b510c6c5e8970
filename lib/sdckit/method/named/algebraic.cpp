// Preconditioners taken from Q or from its factors.
#include "sdckit/method/named/classic.hpp"

#include <fmt/format.h>

#include "sdckit/error.hpp"

namespace sdckit::detail {
namespace {

/// Q = lower · upper on the block without the explicit stage, with ones on the diagonal of `upper`.
/// `lower` is M × M and keeps Q's first column; `upper` has the size of the block.
struct LuOfQ {
  RealMatrix lower;
  RealMatrix upper;
};

/// Crout's algorithm.
LuOfQ lu_of_Q(const Collocation& collocation) {
  const int size = collocation.size();
  const int skip = collocation.explicit_stages();
  // Elimination widens balls, by most for equidistant nodes.
  const PrecisionScope precision(working_bits() + 4L * size);
  const RealMatrix& Q = collocation.Q();
  LuOfQ factors{RealMatrix(size, size), RealMatrix::identity(size - skip)};
  const auto remainder = [&](int i, int j) {
    Real value = Q(i, j);
    for (int k = skip; k < std::min(i, j); ++k)
      value -= factors.lower(i, k) * factors.upper(k - skip, j - skip);
    return value;
  };
  for (int k = 0; k < size; ++k) {
    for (int i = k; i < size; ++i) factors.lower(i, k) = remainder(i, k);
    if (k < skip) continue;
    if (factors.lower(k, k).is_zero()) {
      throw NoSuchMethod(
          fmt::format("Q has no LU factors without pivoting: pivot {} is zero", k + 1));
    }
    for (int j = k + 1; j < size; ++j)
      factors.upper(k - skip, j - skip) = remainder(k, j) / factors.lower(k, k);
  }
  return factors;
}

std::function<const LuOfQ&()> cached_factors(const SharedCollocation& collocation) {
  return [collocation, cache = std::make_shared<PrecisionCache<LuOfQ>>()]() -> const LuOfQ& {
    return cache->get([&] { return lu_of_Q(*collocation); });
  };
}

/// Q_Δ holds the entries (i, j) of Q that `is_kept` selects.
Sweep part_of_Q(const SharedCollocation& collocation, bool (*is_kept)(int, int)) {
  const auto part = [=](bool kept) {
    RealMatrix Q = collocation->Q();
    for (int i = 0; i < Q.rows(); ++i) {
      for (int j = 0; j < Q.cols(); ++j) {
        if (is_kept(i, j) != kept) Q(i, j) = 0;
      }
    }
    return Q;
  };
  return {.q_delta = [=] { return part(true); }, .nonstiff_matrix = [=] { return part(false); }};
}

}  // namespace

Sweep diagonal_of_Q(const SharedCollocation& collocation) {
  return part_of_Q(collocation, [](int i, int j) { return i == j; });
}

Sweep lower_triangle_of_Q(const SharedCollocation& collocation) {
  return part_of_Q(collocation, [](int i, int j) { return i >= j; });
}

Sweep lu_factor(const SharedCollocation& collocation, int factor) {
  const auto factors = cached_factors(collocation);
  const auto q_delta = [=] { return scaled(factors().lower, factor); };
  const auto stiff_matrix = [=] {
    const RealMatrix& upper = factors().upper;
    return RealMatrix::identity(upper.rows()) - scaled(upper, Rational(1, factor));
  };
  // Elimination leaves the columns up to the first pivot as they are in Q.
  const auto nonstiff_matrix = [=] {
    RealMatrix difference = collocation->Q() - q_delta();
    for (int j = 0; j <= collocation->explicit_stages(); ++j) {
      for (int i = 0; i < difference.rows(); ++i)
        difference(i, j) = collocation->Q()(i, j) * (1 - factor);
    }
    return difference;
  };
  return {.q_delta = q_delta, .nonstiff_matrix = nonstiff_matrix, .stiff_matrix = stiff_matrix};
}

Sweep lu_diagonal(const SharedCollocation& collocation) {
  return {.q_delta = [factors = cached_factors(collocation)] {
    return RealMatrix::from_diagonal(factors().lower.diagonal());
  }};
}

}  // namespace sdckit::detail
