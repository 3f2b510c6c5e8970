// Krawczyk's test for a MinorSystem F. The unknowns are the ε_i in y_i = c_i·(1 + ε_i), for a
// centre c. If c is real, so is the one solution in the box, because its mirror image is there too.
//
// Each term of F is a product of different unknowns. On the box, its derivatives therefore differ
// from those at c by at most (1 + r)^n − 1 ≤ 2nr times its modulus, and one evaluation is enough.
#include "sdckit/analysis/nilpotent/solution_box.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "sdckit/method/nilpotent/krawczyk.hpp"

namespace sdckit::detail {
namespace {

/// A wider box is refined, so that neighbours can be told apart.
constexpr double widest = 1e-10;

/// The test at one centre.
class Linearised {
 public:
  Linearised(const MinorSystem& system, const std::vector<ComplexBall>& centre, Bits bits)
      : n_(system.size),
        bits_(bits),
        jacobian_(n_, n_),
        inverse_(n_, n_),
        step_(n_, 1),
        sizes_(n_) {
    std::vector<ComplexBall> products(system.coefficients.size());
    acb_one(products[0]);
    ComplexMatrix values(n_, 1);
    for (int k = 0; k < n_; ++k) acb_set_si(values(k, 0), -1);
    ComplexBall term;
    Ball scratch;
    Magnitude size;
    for (unsigned set = 1; set < products.size(); ++set) {
      const int k = std::popcount(set) - 1;
      acb_mul(products[set], products[set & (set - 1)], centre[std::countr_zero(set)], bits);
      acb_mul_arb(term, products[set], system.coefficients[set].ball(scratch), bits);
      acb_add(values(k, 0), values(k, 0), term, bits);
      for (unsigned rest = set; rest != 0; rest &= rest - 1) {
        acb_ptr entry = jacobian_(k, std::countr_zero(rest));
        acb_add(entry, entry, term, bits);
      }
      acb_get_mag(size, term);
      mag_mul_ui(size, size, k + 1);
      mag_add(sizes_[k], sizes_[k], size);
    }
    is_singular_ = acb_mat_approx_inv(inverse_, jacobian_, bits) == 0;
    acb_mat_get_mid(inverse_, inverse_);
    acb_mat_mul(step_, inverse_, values, bits);
  }

  /// An upper bound on the r of the test, if it passes.
  std::optional<double> radius() const {
    Magnitude step;
    acb_mat_bound_inf_norm(step, step_);
    Magnitude radius;
    mag_mul_2exp_si(radius, step, 1);
    if (is_singular_ || !(mag_get_d(radius) <= widest)) return std::nullopt;
    ComplexMatrix defect(n_, n_);
    acb_mat_mul(defect, inverse_, jacobian_, bits_);
    std::vector<Magnitude> drifts(n_);
    for (int k = 0; k < n_; ++k) {
      acb_sub_ui(defect(k, k), defect(k, k), 1, bits_);
      mag_mul(drifts[k], sizes_[k], radius);
      mag_mul_ui(drifts[k], drifts[k], 2L * n_);
    }
    if (!passes_krawczyk_test(inverse_, step, defect, radius, drifts)) return std::nullopt;
    return mag_get_d(radius);
  }

  void take_newton_step(std::vector<ComplexBall>& centre) const {
    ComplexBall change;
    for (int i = 0; i < n_ && !is_singular_; ++i) {
      acb_mul(change, centre[i], step_(i, 0), bits_);
      acb_sub(centre[i], centre[i], change, bits_);
      acb_get_mid(centre[i], centre[i]);
    }
  }

 private:
  int n_;
  Bits bits_;
  ComplexMatrix jacobian_;
  ComplexMatrix inverse_;
  /// Y·F(c)
  ComplexMatrix step_;
  /// For each equation, the moduli of its terms, each counted once for each of its unknowns.
  std::vector<Magnitude> sizes_;
  bool is_singular_ = false;
};

Unknowns nearest_doubles(const std::vector<ComplexBall>& centre) {
  Unknowns y;
  y.reserve(centre.size());
  for (const ComplexBall& entry : centre) {
    y.emplace_back(arf_get_d(arb_midref(&entry->real), ARF_RND_NEAR),
                   arf_get_d(arb_midref(&entry->imag), ARF_RND_NEAR));
  }
  return y;
}

/// The largest |Im y_i|/|y_i|.
double distance_from_real(const Unknowns& y) {
  double largest = 0;
  for (const auto& entry : y) largest = std::max(largest, std::abs(entry.imag() / std::abs(entry)));
  return largest;
}

/// A centre that is within `nearness` of the real numbers is moved onto them.
std::optional<SolutionBox> box_at(const MinorSystem& system, std::vector<ComplexBall> centre,
                                  Bits bits, double nearness) {
  const double distance = distance_from_real(nearest_doubles(centre));
  const bool is_real = distance < nearness;
  for (int i = 0; i < length(centre) && is_real; ++i) arb_zero(&centre[i]->imag);
  const std::optional<double> radius = Linearised(system, centre, bits).radius();
  // The factor 2 covers the rounding of `distance`.
  if (!radius || (!is_real && !(distance > 2 * *radius))) return std::nullopt;
  // This covers the rounding of the centre to doubles.
  return SolutionBox{nearest_doubles(centre), 1.001 * *radius + 0x1p-51, is_real};
}

/// At least the modulus, and at most twice it.
double size_of(std::complex<double> z) { return std::abs(z.real()) + std::abs(z.imag()); }

/// The factor 2 covers the rounding of this test.
bool are_disjoint(const SolutionBox& a, const SolutionBox& b) {
  for (int i = 0; i < length(a.centre); ++i) {
    if (std::abs(a.centre[i] - b.centre[i]) >
        2 * (a.radius * size_of(a.centre[i]) + b.radius * size_of(b.centre[i])))
      return true;
  }
  return false;
}

}  // namespace

std::optional<SolutionBox> certify(const MinorSystem& system, const Unknowns& y) {
  std::vector<ComplexBall> centre(y.size());
  for (int i = 0; i < length(y); ++i) {
    if (!std::isnormal(std::abs(y[i]))) return std::nullopt;
    acb_set_d_d(centre[i], y[i].real(), y[i].imag());
  }
  if (auto box = box_at(system, centre, 64, widest)) return box;
  for (int count = 0; count < 3; ++count)
    Linearised(system, centre, minor_bits).take_newton_step(centre);
  return box_at(system, centre, minor_bits, 1e-24);
}

std::vector<std::pair<int, int>> overlaps(const std::vector<SolutionBox>& boxes) {
  std::vector<int> order;
  double largest_radius = 0;
  for (int i = 0; i < length(boxes); ++i) {
    if (!boxes[i].centre.empty()) order.push_back(i);
    largest_radius = std::max(largest_radius, boxes[i].radius);
  }
  const auto first_entry = [&](int i) { return boxes[i].centre[0]; };
  std::ranges::stable_sort(order, {}, [&](int i) { return first_entry(i).real(); });
  std::vector<std::pair<int, int>> pairs;
  for (auto a = order.begin(); a != order.end(); ++a) {
    // A box that begins further right than this cannot reach back.
    const double end = first_entry(*a).real() + 16 * largest_radius * size_of(first_entry(*a));
    for (auto b = a + 1; b != order.end() && first_entry(*b).real() <= end; ++b) {
      if (!are_disjoint(boxes[*a], boxes[*b])) pairs.emplace_back(std::minmax(*a, *b));
    }
  }
  return pairs;
}

bool holds_every_solution(const MinorSystem& system, const std::vector<SolutionBox>& boxes) {
  const auto count =
      std::ranges::count_if(boxes, [](const SolutionBox& box) { return !box.centre.empty(); });
  return count == system.most_solutions() && overlaps(boxes).empty();
}

}  // namespace sdckit::detail
