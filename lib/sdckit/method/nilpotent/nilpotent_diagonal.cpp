#include "sdckit/method/nilpotent/nilpotent_diagonal.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "sdckit/error.hpp"
#include "sdckit/method/nilpotent/approx_roots.hpp"
#include "sdckit/method/nilpotent/nilpotency_system.hpp"
#include "sdckit/support/phase.hpp"

namespace sdckit::detail {
namespace {

constexpr Bits search_accuracy = 16;

/// The factorised Jacobian at one point, which serves several Newton steps near it.
class NewtonSteps {
 public:
  NewtonSteps(const BallMatrix& C, const BallMatrix& d, Bits bits)
      : system_(linearise(C, d, bits, Arithmetic::approximate)), bits_(bits) {
    if (system_) factors_ = factorise(system_->jacobian, bits, Arithmetic::approximate);
  }

  bool is_singular() const { return !factors_; }
  const BallMatrix& own_tail() const { return system_->tail; }
  /// Newton's residual at the point of the Jacobian, from its Kⁿv.
  BallMatrix residual(const BallMatrix& tail) const {
    return approx_newton_residual(system_->basis_inverse, tail, bits_);
  }

  /// Moves `d`, and returns −log₂ of the largest relative change asked for.
  double step(BallMatrix& d, const BallMatrix& residual, Bits d_bits) const {
    BallMatrix change = approx_solve(*factors_, residual, bits_);
    Float largest;
    for (int i = 0; i < d.rows(); ++i) {
      if (arf_cmpabs(arb_midref(change(i, 0)), largest) > 0)
        arf_abs(largest, arb_midref(change(i, 0)));
    }
    const double size = arf_get_d(largest, ARF_RND_UP);
    Ball damping;
    arb_set_d(damping, std::min(1.0, largest_relative_step / size));
    for (int i = 0; i < d.rows(); ++i) {
      arb_mul(change(i, 0), change(i, 0), damping, bits_);
      arb_addmul(d(i, 0), d(i, 0), change(i, 0), d_bits);
      mag_zero(arb_radref(d(i, 0)));
    }
    if (size > 1e-300) return -std::log2(size);
    return static_cast<double>(std::min(d_bits, -arf_abs_bound_lt_2exp_si(largest)));
  }

 private:
  std::optional<Linearisation> system_;
  std::optional<Factors> factors_;
  Bits bits_;
};

// These are fitted to the 24 families. An underestimate costs a repeat, never a wrong result.

/// The steeper line takes over at n = 123, and is fitted to Legendre Radau-right nodes alone.
Bits expected_loss(int n) {
  return 28 + std::lround(n * std::max({0.0, 0.9 * std::log2(n) - 1.6, 2.5 * std::log2(n) - 12.7}));
}

/// Far from a solution the Krylov vectors line up with a dominant eigenvector, which costs more. A
/// step with too few bits is noise, and can throw the search onto another branch.
Bits expected_loss_away(int n, double correct_bits) {
  const double far = 40 + n * std::max(1.0, 2.0 * std::log2(n) - 4.9);
  const double nearness = std::clamp((correct_bits - 6) / 26, 0.0, 1.0);
  return std::lround(std::lerp(far, expected_loss(n) + 2 * search_accuracy, nearness));
}

/// Balls grow by the norm of |K|, about n, in each of n products.
Bits ball_growth(int n) { return std::lround(0.9 * n * std::log2(n)); }

}  // namespace

std::vector<double> approx_block_nodes(const Collocation& collocation) {
  const PrecisionScope precision(64);
  std::vector<double> nodes = collocation.family() ? approx_family_nodes(*collocation.family())
                                                   : approx(collocation.nodes());
  nodes.erase(nodes.begin(), nodes.begin() + collocation.explicit_stages());
  return nodes;
}

NilpotentDiagonal::NilpotentDiagonal(SharedCollocation collocation)
    : collocation_(std::move(collocation)),
      d_(collocation_->size() - collocation_->explicit_stages(), 1),
      loss_(expected_loss(d_.rows())),
      slack_(newton_slack) {}

std::optional<NilpotentDiagonal> NilpotentDiagonal::search(SharedCollocation collocation,
                                                           const std::vector<double>& start) {
  NilpotentDiagonal root(std::move(collocation));
  if (root.iterate_from(start, 1) || root.iterate_from(start, 3)) return root;
  return std::nullopt;
}

std::optional<NilpotentDiagonal> NilpotentDiagonal::search_in_family(
    SharedCollocation collocation, const std::vector<double>& start) {
  if (length(start) <= most_quick_unknowns) {
    const int skip = collocation->explicit_stages();
    const std::vector<double> d = approx_quick_root(approx_block_nodes(*collocation), skip, start);
    if (!d.empty()) {
      NilpotentDiagonal root(std::move(collocation));
      for (int i = 0; i < length(d); ++i) arb_set_d(root.d_(i, 0), d[i]);
      root.accuracy_ = quick_accuracy(length(d));
      return root;
    }
  }
  return search(std::move(collocation), start);
}

bool NilpotentDiagonal::iterate_from(const std::vector<double>& start, int caution) {
  for (int i = 0; i < d_.rows(); ++i) {
    if (!std::isnormal(start[i])) return false;
    arb_set_d(d_(i, 0), start[i]);
  }
  const int n = d_.rows();
  const auto bits_at = [&](double settled) {
    return caution * std::max(expected_loss_away(n, settled), loss_ + 2 * search_accuracy);
  };
  const BallMatrix C = balanced_inverse_of_Q(*collocation_, bits_at(0));
  double settled = 0;
  for (int count = 1; count <= most_search_steps; ++count) {
    const Phase phase(
        fmt::format("MIN-SR-S: Newton step {} for M = {}", count, collocation_->size()));
    const Bits bits = bits_at(settled);
    const NewtonSteps newton(C, d_, bits);
    if (newton.is_singular()) return false;
    settled = newton.step(d_, newton.residual(newton.own_tail()), bits);
    if (settled < -std::log2(hopeless_relative_step)) return false;
    // With many nodes, a step of 2⁻¹⁴ can still be followed by one of 2⁻⁷.
    if (settled >= caution * (10 + n / 10.0)) {
      accuracy_ = std::min(std::max(std::lround(settled), std::lround(2 * settled) - slack_),
                           bits - expected_loss_away(n, settled) + 2 * search_accuracy);
      return true;
    }
  }
  return false;
}

bool NilpotentDiagonal::refine(const BallMatrix& C, Bits goal) {
  while (accuracy_ < goal) {
    const Phase phase(fmt::format("MIN-SR-S: refining from {} to {} bits", accuracy_, goal));
    // The first step doubles the correct bits. A further one with the same Jacobian costs a third
    // as much, and gains as many bits less a part of the loss.
    const Bits before = accuracy_;
    const Bits later_gain = before - loss_ / 3;
    const bool is_worthwhile = later_gain > 3 * before / 4 || 2 * before + later_gain > goal;
    const int steps = is_worthwhile && later_gain > before / 2 ? 3 : 1;
    // While few bits are correct, more of them in the Jacobian cost less than another Kⁿv.
    const bool has_own_tail = 6 * before < loss_;
    const NewtonSteps newton(
        C, d_, loss_ + (has_own_tail ? 2 * before + 16 : std::min(before, goal - before + 16)));
    if (newton.is_singular()) return false;
    for (int count = 0; count < steps && accuracy_ < goal; ++count) {
      const Bits gain = count == 0 ? before + 16 : later_gain;
      const Bits bits = std::min(accuracy_ + gain, goal) + loss_;
      std::optional<BallMatrix> residual;
      if (count > 0) {
        residual = approx_newton_residual(C, d_, bits, bits - accuracy_ + 16);
      } else if (has_own_tail) {
        residual = newton.residual(newton.own_tail());
      } else {
        residual = newton.residual(krylov_tail(C, d_, bits, Arithmetic::approximate));
      }
      if (!residual) return false;
      const double settled = newton.step(d_, *residual, bits);
      if (settled < 0.75 * static_cast<double>(accuracy_)) return false;
      const Bits was = std::lround(settled);
      accuracy_ = std::min(was + (count == 0 ? std::max(0L, was - slack_) : gain), bits - loss_);
    }
  }
  return true;
}

std::vector<double> NilpotentDiagonal::approx_diagonal() const {
  return approx(RealMatrix(d_).entries());
}

Reals NilpotentDiagonal::enclose() {
  const int n = d_.rows();
  if (n == 1) return {collocation_->Q().diagonal().back()};
  if (working_bits() <= enclosure_bits_) return enclosure_;
  const std::vector<double> start = approx_diagonal();
  for (int attempt = 0; attempt < 7; ++attempt) {
    // The bound on the second derivatives has about 2.3·n bits.
    const Bits box_bits = 3L * n + loss_ / 3;
    const Bits goal = std::max(working_bits(), box_bits + 16);
    const Bits jacobian_bits = 2 * ball_growth(n) + loss_ + 16;
    const Bits bits = goal + ball_growth(n) + loss_;
    const BallMatrix C = balanced_inverse_of_Q(*collocation_, std::max(bits, jacobian_bits));
    const bool refined = refine(C, goal);
    if (refined) {
      const Phase phase("MIN-SR-S: proving the solution");
      if (const auto d = enclose_solution(C, d_, box_bits, jacobian_bits, bits)) {
        enclosure_bits_ = arb_rel_accuracy_bits((*d)(0, 0));
        return enclosure_ = RealMatrix(*d).entries();
      }
    }
    loss_ *= 2;
    slack_ += 16;
    accuracy_ = std::max(search_accuracy, accuracy_ / 2);
    if (!refined && !iterate_from(start, 2)) break;
  }
  throw SolverError(fmt::format("the nilpotent diagonal found for M = {} failed the Krawczyk test",
                                collocation_->size()));
}

std::optional<Reals> nilpotent_diagonal_near(const SharedCollocation& collocation,
                                             const Reals& centre, const Reals& radii) {
  const int skip = collocation->explicit_stages();
  auto root =
      NilpotentDiagonal::search(collocation, approx(Reals(centre.begin() + skip, centre.end())));
  if (!root) return std::nullopt;
  Reals point(centre.begin(), centre.begin() + skip);
  for (const Real& entry : root->enclose()) {
    const auto i = point.size();
    if ((radii[i] - abs(entry - centre[i])).sign().value_or(-1) < 0) return std::nullopt;
    point.push_back(entry);
  }
  return point;
}

}  // namespace sdckit::detail
