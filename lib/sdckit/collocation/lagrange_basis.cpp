#include "sdckit/collocation/lagrange_basis.hpp"

namespace sdckit::detail {

LagrangeBasis::LagrangeBasis(const Reals& nodes)
    : nodes_(nodes), numerators_(length(nodes), length(nodes)), scales_(nodes.size()) {
  const int size = length(nodes);
  centre_ = all_exact(nodes) ? (nodes.front() + nodes.back()) / 2 : Real(Rational(1, 2));
  Reals product{1};
  for (const Real& node : nodes) {
    const Real root = node - centre_;
    product.insert(product.begin(), Real());
    for (int k = 0; k + 1 < length(product); ++k) product[k] -= root * product[k + 1];
  }
  for (int j = 0; j < size; ++j) {
    const Real root = nodes[j] - centre_;
    Real quotient;
    Real slope = 1;
    for (int k = size - 1; k >= 0; --k) {
      quotient = product[k + 1] + root * quotient;
      numerators_(k, j) = quotient;
      if (k != j) slope *= nodes[j] - nodes[k];
    }
    scales_[j] = 1 / slope;
  }
}

Reals LagrangeBasis::powers(const Real& point, int degree) const {
  const Real s = point - centre_;
  Reals result(degree + 1, 1);
  for (int k = 1; k <= degree; ++k) result[k] = result[k - 1] * s;
  return result;
}

RealMatrix LagrangeBasis::combine(const std::vector<Reals>& images_of_powers) const {
  if (images_of_powers.empty()) return {0, length(nodes_)};
  RealMatrix result = RealMatrix::from_rows(images_of_powers) * numerators_;
  for (int i = 0; i < result.rows(); ++i) {
    for (int j = 0; j < result.cols(); ++j) result(i, j) *= scales_[j];
  }
  return result;
}

RealMatrix LagrangeBasis::values(const Reals& points) const {
  // The product form has no cancellation, and is exactly 0 or 1 at an exact node.
  const int size = length(nodes_);
  RealMatrix result(length(points), size);
  for (int i = 0; i < result.rows(); ++i) {
    Reals gaps(size);
    Real product = 1;
    for (int j = 0; j < size; ++j) {
      gaps[j] = points[i] - nodes_[j];
      product *= gaps[j];
    }
    for (int j = 0; j < size; ++j)
      result(i, j) = gaps[j].is_zero() ? Real(1) : product / gaps[j] * scales_[j];
  }
  return result;
}

RealMatrix LagrangeBasis::derivatives(const Reals& points, int order) const {
  const int size = length(nodes_);
  std::vector<Reals> images;
  for (const Real& point : points) {
    const Reals s = powers(point, size);
    Reals& image = images.emplace_back(size);
    for (int k = order; k < size; ++k) {
      image[k] = s[k - order];
      for (int factor = k - order + 1; factor <= k; ++factor) image[k] *= factor;
    }
  }
  return combine(images);
}

RealMatrix LagrangeBasis::integrals(const Real& start, const Reals& points) const {
  const int size = length(nodes_);
  const Reals lower = powers(start, size);
  std::vector<Reals> images;
  for (const Real& point : points) {
    Reals& image = images.emplace_back(size);
    if ((point - start).is_zero()) continue;
    const Reals upper = powers(point, size);
    for (int k = 0; k < size; ++k) image[k] = (upper[k + 1] - lower[k + 1]) / (k + 1);
  }
  return combine(images);
}

}  // namespace sdckit::detail
