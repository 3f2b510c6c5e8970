#include <algorithm>
#include <cmath>
#include <mutex>

#include "sdckit/analysis/basis.hpp"
#include "sdckit/analysis/region/surface_function.hpp"
#include "sdckit/analysis/spectrum/iteration_matrix.hpp"
#include "sdckit/analysis/sweep_at.hpp"
#include "sdckit/method/approx_sweeps.hpp"

namespace sdckit::detail {
namespace {

Complex exactly(Point z) {
  return {Rational::from_double(z.real()), Rational::from_double(z.imag())};
}

class SweptSurface final : public SurfaceFunction {
 public:
  SweptSurface(const Scheme& scheme, Surface surface, const PlaneChoice& plane)
      : scheme_(scheme),
        surface_(surface),
        plane_(plane),
        sweeps_(ApproxSweeps::of(scheme)),
        shaken_(sweeps_),
        is_triangular_(scheme.sweep(1).q_delta().is_lower_triangular()),
        output_(scheme) {
    int count = 0;
    for (auto* rests : {&shaken_.rests, &shaken_.explicit_rests}) {
      for (auto& rest : *rests) {
        for (double& entry : rest) entry *= 1 + 0x1p-50 * std::sin(++count * 12.9898);
      }
    }
    if (surface == Surface::convergence) add_singularity(0);
    if (plane.plane != Plane::implicit_part) return;
    for (const auto& q_delta : sweeps_.q_deltas) {
      for (int i = 0; i < sweeps_.size; ++i) add_singularity(1 / q_delta[i * sweeps_.size + i]);
    }
  }

  double height(Point at) const override { return rough_height(at, std::nan("")); }

  /// Double precision is trusted where shaking the last bits of the table hardly moves the result.
  double rough_height(Point at, double level) const override {
    const auto [z, z_explicit] = split(at);
    const double shift = surface_ == Surface::order_star ? (z + z_explicit).real() : 0;
    const double value = value_of(sweeps_, z, z_explicit);
    const double gap = std::abs(std::log(value) - shift - level);
    const double tolerance =
        std::isnan(gap) ? resolution() : std::clamp(gap / 64, resolution(), 0.25);
    const bool is_steady = (is_triangular_ || value == 0) &&
                           std::abs(value_of(shaken_, z, z_explicit) - value) <= tolerance * value;
    return std::log(is_steady ? value : enclosed_value({exactly(z), exactly(z_explicit)})) - shift;
  }

  double resolution() const override { return 2e-11; }
  const std::vector<Singularity>& singularities() const override { return singularities_; }
  bool is_mirrored() const override {
    return plane_.plane != Plane::fast_slow && plane_.fixed.imag() == 0;
  }

 private:
  void add_singularity(Point at) {
    if (std::isfinite(at.real()) && std::ranges::count(singularities_, at, &Singularity::at) == 0)
      singularities_.push_back({at, 0});
  }

  std::pair<Point, Point> split(Point at) const {
    if (plane_.plane == Plane::implicit_part) return {at, plane_.fixed};
    if (plane_.plane == Plane::explicit_part) return {plane_.fixed, at};
    if (plane_.plane == Plane::fast_slow) return {{0, at.imag()}, {0, at.real()}};
    return {at.real(), {0, at.imag()}};
  }

  double value_of(const ApproxSweeps& sweeps, Point z, Point z_explicit) const {
    if (surface_ == Surface::convergence) return sweeps.radius(z, z_explicit);
    return std::abs(output_.of(sweeps, z, z_explicit));
  }

  double enclosed_value(const SplitPoint& point) const {
    const std::lock_guard lock(mutex_);
    try {
      return approx_decide(spectrum_bits(scheme_, {}), [&](Decider& decider) {
        if (surface_ == Surface::convergence)
          return decider.round_size(iteration_at(scheme_, point, decider).radius, {}).as<double>();
        const std::optional<Complex> value = step_value(scheme_, point);
        return value ? decider.round_size(abs(*value), {}).as<double>() : HUGE_VAL;
      });
    } catch (const InputError&) {
      return HUGE_VAL;  // A pole.
    }
  }

  const Scheme& scheme_;
  Surface surface_;
  PlaneChoice plane_;
  ApproxSweeps sweeps_;
  ApproxSweeps shaken_;
  bool is_triangular_;
  StepOutput output_;
  std::vector<Singularity> singularities_;
  /// A scheme caches what it computes.
  mutable std::mutex mutex_;
};

}  // namespace

StepOutput::StepOutput(const Scheme& scheme) {
  for (const Basis& basis : nodal_bases(scheme)) {
    integrates_ = basis.integrates;
    std::vector<double>& row = rows_.emplace_back();
    for (int m = 0; m < scheme.size(); ++m)
      row.push_back(basis.output(RealMatrix::identity(scheme.size()).row(m)).approx());
  }
}

Point StepOutput::of(const ApproxSweeps& sweeps, Point z, Point z_explicit) const {
  ApproxSweeps::Entries stages(sweeps.size, sweeps.start);
  sweeps.apply(z, 1, stages, 1, z_explicit);
  Point result = integrates_ ? 1 : 0;
  for (int m = 0; m < sweeps.size; ++m)
    result +=
        stages[m] * (integrates_ ? z * rows_[0][m] + z_explicit * rows_.back()[m] : rows_[0][m]);
  return result;
}

std::unique_ptr<SurfaceFunction> swept_surface(const Scheme& scheme, Surface surface,
                                               const PlaneChoice& plane) {
  return std::make_unique<SweptSurface>(scheme, surface, plane);
}

}  // namespace sdckit::detail
