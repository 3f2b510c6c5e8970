// The polynomial can vary by far more than the precision of doubles. So cells are halved in balls,
// but only until the search in doubles succeeds on each.
#include "sdckit/analysis/spectrum/zero_free.hpp"

#include <algorithm>

#include "sdckit/number/roots/taylor_shift.hpp"

namespace sdckit::detail {
namespace {

/// A near miss along a whole curve takes ten times the halvings for every two digits, so the work
/// is bounded. It is counted in halvings in doubles.
constexpr long most_halvings = 1'000'000;
constexpr long cost_in_balls = 100;

/// coefficients[j][k], shifted and scaled to the unit square of the cell.
struct Cell {
  std::vector<std::vector<ComplexBall>> coefficients;
  Place place;

  int rows() const { return length(coefficients); }
  int cols() const { return length(coefficients[0]); }
};

Magnitude norm_of(const std::vector<ComplexBall>& row) {
  Magnitude sum;
  Magnitude size;
  for (const ComplexBall& value : row) {
    acb_get_mag(size, value);
    mag_add(sum, sum, size);
  }
  return sum;
}

/// The half on the side of `sign`, by Horner's scheme for p((x ± 1)/2).
Cell half_of(Cell cell, Variable variable, int sign) {
  const bool in_s = variable == Variable::s;
  const int count = in_s ? cell.rows() : cell.cols();
  for (int line = 0; line < (in_s ? cell.cols() : cell.rows()); ++line) {
    const auto at = [&](int i) -> ComplexBall& {
      return in_s ? cell.coefficients[i][line] : cell.coefficients[line][i];
    };
    for (int i = 1; i < count; ++i) acb_mul_2exp_si(at(i), at(i), -i);
    shift_by_one(count, sign, at);
  }
  cell.place = cell.place.half(variable, sign);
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

/// The cell scaled by the power of two that gives its largest row the size 1, if there is one.
std::optional<Patch> in_doubles(const Cell& cell) {
  Magnitude largest;
  for (const auto& row : cell.coefficients) mag_max(largest, largest, norm_of(row));
  if (mag_is_special(largest)) return std::nullopt;
  Patch patch{{}, cell.cols(), 0x1p-60, cell.place};
  Ball scaled;
  const auto rounded = [&](const arb_struct* part) {
    arb_mul_2exp_si(scaled, part, -MAG_EXP(largest));
    const double middle = arf_get_d(arb_midref(scaled), ARF_RND_NEAR);
    patch.error += 2 * mag_get_d(arb_radref(scaled)) + 0x1p-52 * std::abs(middle);
    return middle;
  };
  for (const auto& row : cell.coefficients) {
    for (const ComplexBall& value : row)
      patch.coefficients.emplace_back(rounded(acb_realref(value)), rounded(acb_imagref(value)));
  }
  return patch;
}

std::optional<double> search(const Cell& cell, int digits, long& budget) {
  const std::optional<Patch> patch = in_doubles(cell);
  if (patch && has_no_zero(*patch, budget)) return std::nullopt;
  budget -= cost_in_balls;
  if (!patch || cell.place.depth > 40 + 4 * digits || budget < 0) return cell.place.centre;
  const Variable variable = variable_to_halve(*patch);
  for (const int sign : {-1, 1}) {
    Cell half = half_of(cell, variable, sign);
    if (variable == Variable::s) drop_negligible(half, digits);
    if (const std::optional<double> place = search(half, digits, budget)) return place;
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
  long budget = most_halvings;
  return search(is_mirrored ? half_of(cell, Variable::t, 1) : cell, digits, budget);
}

}  // namespace sdckit::detail
