// On a cell, the polynomial is a + b·s + c·t and a rest that its other coefficients bound. It has
// no zero when that parallelogram, widened by the rest, misses 0. Otherwise the cell is halved. The
// rest falls with the square of the size, so a near miss costs only a few cells for each digit.
#include "sdckit/analysis/spectrum/zero_free.hpp"

#include <algorithm>
#include <cmath>

#include "sdckit/number/taylor_shift.hpp"
#include "sdckit/support/cancel.hpp"

namespace sdckit::detail {
namespace {

/// coefficients[j][k], shifted and scaled to the unit square of the cell.
struct Cell {
  std::vector<std::vector<ComplexBall>> coefficients;
  double centre = 0;
  double half_width = 1;
  int depth = 0;

  int rows() const { return length(coefficients); }
  int cols() const { return length(coefficients[0]); }
};

void add_modulus(Magnitude& sum, const ComplexBall& value) {
  Magnitude size;
  acb_get_mag(size, value);
  mag_add(sum, sum, size);
}

Magnitude norm_of(const std::vector<ComplexBall>& row) {
  Magnitude sum;
  for (const ComplexBall& value : row) add_modulus(sum, value);
  return sum;
}

/// The half on the side of `sign`, by Horner's scheme for p((x ± 1)/2).
Cell half_of(Cell cell, bool in_s, int sign) {
  const int count = in_s ? cell.rows() : cell.cols();
  for (int line = 0; line < (in_s ? cell.cols() : cell.rows()); ++line) {
    const auto at = [&](int i) -> ComplexBall& {
      return in_s ? cell.coefficients[i][line] : cell.coefficients[line][i];
    };
    for (int i = 1; i < count; ++i) acb_mul_2exp_si(at(i), at(i), -i);
    shift_by_one(count, sign, at);
  }
  if (in_s) cell.centre += sign * (cell.half_width /= 2);
  ++cell.depth;
  return cell;
}

/// Moves the highest powers of s into the radius of the constant, as long as they are far below the
/// polynomial at both ends and in the middle.
void drop_negligible(Cell& cell, int digits) {
  Magnitude scale = norm_of(cell.coefficients[0]);
  for (const int sign : {-1, 1}) {
    std::vector<ComplexBall> end(cell.cols());
    for (int j = 0; j < cell.rows(); ++j) {
      for (int k = 0; k < cell.cols(); ++k)
        (sign > 0 || j % 2 == 0 ? acb_add : acb_sub)(end[k], end[k], cell.coefficients[j][k],
                                                     working_bits());
    }
    mag_min(scale, scale, norm_of(end));
  }
  mag_mul_2exp_si(scale, scale, -4L * (digits + cell.cols()));
  for (; cell.rows() > 2; cell.coefficients.pop_back()) {
    const Magnitude size = norm_of(cell.coefficients.back());
    if (mag_cmp(size, scale) > 0) return;
    acb_add_error_mag(cell.coefficients[0][0], size);
  }
}

/// Whether the parallelogram's projection on `direction` stays further than `rest` from 0.
bool separates(const Cell& cell, const ComplexBall& direction, const Magnitude& rest) {
  const auto projected = [&](int j, int k) {
    ComplexBall product;
    acb_mul(product, cell.coefficients[j][k], direction, 64);
    return product;
  };
  Magnitude reach;
  acb_get_mag(reach, direction);
  mag_mul(reach, reach, rest);
  Magnitude size;
  for (const ComplexBall& edge : {projected(1, 0), projected(0, 1)}) {
    arb_get_mag(size, acb_realref(edge));
    mag_add(reach, reach, size);
  }
  const ComplexBall middle = projected(0, 0);
  arb_get_mag_lower(size, acb_realref(middle));
  return mag_cmp(size, reach) > 0;
}

enum class Step { done, halve_s, halve_t };

Step next_step(const Cell& cell) {
  // The terms past the linear ones: in s alone, in t alone, and in both.
  Magnitude in_s;
  Magnitude in_t;
  Magnitude rest;
  for (int j = 0; j < cell.rows(); ++j) {
    for (int k = std::max(0, 2 - j); k < cell.cols(); ++k)
      add_modulus(k == 0 ? in_s : (j == 0 ? in_t : rest), cell.coefficients[j][k]);
  }
  mag_add(rest, rest, in_s);
  mag_add(rest, rest, in_t);
  // Towards the middle, and across each edge.
  for (const auto& [j, k] : {std::pair(0, 0), std::pair(1, 0), std::pair(0, 1)}) {
    ComplexBall direction;
    acb_get_mid(direction, cell.coefficients[j][k]);
    acb_conj(direction, direction);
    if (j + k > 0) acb_mul_onei(direction, direction);
    if (separates(cell, direction, rest)) return Step::done;
  }
  add_modulus(in_s, cell.coefficients[1][0]);
  add_modulus(in_t, cell.coefficients[0][1]);
  // Where the polynomial hardly changes with s, its bend still has to shrink.
  const bool is_long = cell.half_width > std::ldexp(1.0, 4 - cell.depth / 2);
  return mag_cmp(in_s, in_t) > 0 || is_long ? Step::halve_s : Step::halve_t;
}

std::optional<double> search(const Cell& cell, int digits) {
  checkpoint();
  const Step step = next_step(cell);
  if (step == Step::done) return std::nullopt;
  if (cell.depth > 40 + 4 * digits) return cell.centre;
  for (const int sign : {-1, 1}) {
    Cell half = half_of(cell, step == Step::halve_s, sign);
    if (step == Step::halve_s) drop_negligible(half, digits);
    if (const std::optional<double> place = search(half, digits)) return place;
  }
  return std::nullopt;
}

}  // namespace

std::optional<double> possible_zero(const ComplexMatrix& polynomial, int digits, bool is_mirrored) {
  Cell cell;
  cell.coefficients.assign(std::max(2, polynomial.rows()),
                           std::vector<ComplexBall>(std::max(2, polynomial.cols())));
  for (int j = 0; j < polynomial.rows(); ++j) {
    for (int k = 0; k < polynomial.cols(); ++k) acb_set(cell.coefficients[j][k], polynomial(j, k));
  }
  return search(is_mirrored ? half_of(cell, false, 1) : cell, digits);
}

}  // namespace sdckit::detail
