#include "sdckit/method/nilpotent/minor_system.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "sdckit/error.hpp"

namespace sdckit::detail {
namespace {

Real principal_minor(const RealMatrix& Q, const std::vector<int>& indices) {
  RealMatrix block(length(indices), length(indices));
  for (int i = 0; i < block.rows(); ++i) {
    for (int j = 0; j < block.rows(); ++j) block(i, j) = Q(indices[i], indices[j]);
  }
  if (block.is_exact()) {
    Rational exact;
    fmpq_mat_det(exact, block.rationals());
    return exact;
  }
  Ball enclosure;
  arb_mat_det(enclosure, block.balls(), working_bits());
  return Real(enclosure);
}

}  // namespace

MinorSystem::MinorSystem(const Collocation& collocation)
    : size(collocation.size() - collocation.explicit_stages()) {
  const PrecisionScope precision(4 * minor_bits);
  const RealMatrix Q = collocation.Q().trailing_block(collocation.explicit_stages());
  for (int i = 0; i < size; ++i) {
    const double largest = std::ranges::max(approx(Q.row(i)), {}, [](double x) { return x * x; });
    scales.push_back(std::max(std::abs(Q(i, i).approx()), std::abs(largest) / 100));
  }
  // The product of the y_i is then about 1/n, which makes the paths of path_tracker.hpp short.
  std::vector<int> all(size);
  std::iota(all.begin(), all.end(), 0);
  double ratio = std::abs(principal_minor(Q, all).approx()) / size;
  for (const double scale : scales) ratio /= scale;
  for (double& scale : scales) scale *= std::pow(ratio, 1.0 / size);
  if (!std::ranges::all_of(scales, [](double scale) { return std::isnormal(scale); }))
    throw LimitError("the nodes are too close to each other, or to 0, for double precision");
  for (int set = 0; set < 1 << size; ++set) {
    std::vector<int> indices;
    Rational divisor(1);
    for (int i = 0; i < size; ++i) {
      if ((set >> i & 1) == 0) continue;
      // One more factor of the product of the scales, and of C(n, k).
      divisor = divisor * Rational::from_double(scales[i]) * Rational(size - length(indices)) /
                Rational(length(indices) + 1);
      indices.push_back(i);
    }
    const Real coefficient = set == 0 ? Real(1) : principal_minor(Q, indices) / divisor;
    coefficients.push_back(Real(coefficient.ball()));
    if (coefficient.sign().value_or(0) != 0 || !singular_nodes.empty()) continue;
    is_exactly_singular = coefficient.is_zero();
    for (const int index : indices)
      singular_nodes.push_back(index + 1 + collocation.explicit_stages());
  }
}

int MinorSystem::most_solutions() const {
  int product = 1;
  for (int k = 2; k <= size; ++k) product *= k;
  return product;
}

}  // namespace sdckit::detail
