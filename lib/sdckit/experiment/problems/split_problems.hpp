// Two IMEX problems on a periodic grid. Their exact solutions are those of the discrete systems, so
// the error is that of the time steps alone.
#pragma once

#include "sdckit/experiment/problems/periodic_grid.hpp"
#include "sdckit/sweep/sweeper.hpp"

namespace sdckit::detail {

/// v_t + U·v_x + c·p_x = 0 and p_t + U·p_x + c·v_x = 0: fast sound, implicit, in a slow flow. The
/// state is v at the grid points, and then p half a cell to their right.
template <class Real>
class AcousticAdvection {
 public:
  using State = std::vector<Real>;
  static constexpr int newton_weight = 1;
  static constexpr ErrorNorm error_norm = ErrorNorm::final_euclidean;

  explicit AcousticAdvection(const RunSettings& settings)
      : grid_(settings),
        sound_(settings.parameter<Real>("sound-speed") / grid_.spacing()),
        flow_(settings.parameter<Real>("velocity") / (2 * grid_.spacing())) {}

  /// The modes 1 and 5, running to the right.
  State exact(const Real& t) const {
    using std::sin;
    const int n = grid_.size();
    State u(2 * static_cast<std::size_t>(n));
    for (const int k : {1, 5}) {
      const Real angle = k * grid_.spacing();
      const Real phase = 2 * (flow_ * sin(angle) + sound_ * sin(angle / 2)) * t;
      for (int i = 0; i < n; ++i) {
        u[i] += sin(angle * i - phase) / k;
        u[n + i] += sin(angle * i + angle / 2 - phase) / k;
      }
    }
    return u;
  }

  void rhs(const Real& /*t*/, const State& u, State& f) const {
    const int n = grid_.size();
    grid_.for_each([&, sound = sound_](int left, int i, int right) {
      f[i] = sound * (u[n + left] - u[n + i]);
      f[n + i] = sound * (u[i] - u[right]);
    });
  }

  void rhs_explicit(const Real& /*t*/, const State& u, State& f) const {
    for (const int first : {0, grid_.size()})
      grid_.for_each([&, flow = flow_](int left, int i, int right) {
        f[first + i] = flow * (u[first + left] - u[first + right]);
      });
  }

  /// Eliminating p leaves a Helmholtz equation for v.
  sweep::SolveResult solve(const Real& /*t*/, const Real& alpha, const State& b, State& u) const {
    const int n = grid_.size();
    const Real courant = alpha * sound_;
    grid_.for_each(
        [&](int left, int i, int /*right*/) { u[i] = b[i] + courant * (b[n + left] - b[n + i]); });
    grid_.smooth(courant * courant, u.data());
    grid_.for_each(
        [&](int /*left*/, int i, int right) { u[n + i] = b[n + i] + courant * (u[i] - u[right]); });
    return {true, 0};
  }

 private:
  PeriodicGrid<Real> grid_;
  Real sound_;
  Real flow_;
};

/// u_t + (u²/2)_x = ν·u_xx + g, with implicit diffusion. The force g makes sin(x − t) the solution.
template <class Real>
class Burgers {
 public:
  using State = std::vector<Real>;
  static constexpr int newton_weight = 1;
  static constexpr ErrorNorm error_norm = ErrorNorm::final_euclidean;

  explicit Burgers(const RunSettings& settings)
      : grid_(settings),
        diffusion_(settings.parameter<Real>("viscosity") / (grid_.spacing() * grid_.spacing())) {
    using std::cos, std::sin;
    const Real& dx = grid_.spacing();
    decay_ = 4 * diffusion_ * sin(dx / 2) * sin(dx / 2);
    steepening_ = sin(2 * dx) / (2 * dx);
    for (int i = 0; i < grid_.size(); ++i) {
      sines_.push_back(sin(dx * i));
      cosines_.push_back(cos(dx * i));
    }
  }

  State exact(const Real& t) const {
    using std::sin;
    State u(grid_.size());
    for (int i = 0; i < grid_.size(); ++i) u[i] = sin(grid_.spacing() * i - t);
    return u;
  }

  void rhs(const Real& /*t*/, const State& u, State& f) const {
    grid_.for_each([&, diffusion = diffusion_](int left, int i, int right) {
      f[i] = diffusion * (u[left] - 2 * u[i] + u[right]);
    });
  }

  void rhs_explicit(const Real& t, const State& u, State& f) const {
    using std::cos, std::sin;
    const Real sin_t = sin(t);
    const Real cos_t = cos(t);
    const Real flux = 1 / (4 * grid_.spacing());
    grid_.for_each([&, decay = decay_, steepening = steepening_](int left, int i, int right) {
      const Real s = sines_[i] * cos_t - cosines_[i] * sin_t;
      const Real c = cosines_[i] * cos_t + sines_[i] * sin_t;
      f[i] = flux * (u[left] * u[left] - u[right] * u[right]) + s * (decay + steepening * c) - c;
    });
  }

  sweep::SolveResult solve(const Real& /*t*/, const Real& alpha, const State& b, State& u) const {
    if (alpha < 0) return {false, 0};
    u = b;
    grid_.smooth(alpha * diffusion_, u.data());
    return {true, 0};
  }

 private:
  PeriodicGrid<Real> grid_;
  Real diffusion_;
  /// What the differences make of ν·u_xx and (u²/2)_x for a sine.
  Real decay_;
  Real steepening_;
  State sines_;
  State cosines_;
};

}  // namespace sdckit::detail
