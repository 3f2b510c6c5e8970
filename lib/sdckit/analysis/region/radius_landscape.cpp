#include <algorithm>
#include <cmath>
#include <mutex>

#include "sdckit/analysis/region/landscape.hpp"
#include "sdckit/analysis/spectrum/approx_sweeps.hpp"
#include "sdckit/analysis/spectrum/iteration_matrix.hpp"

namespace sdckit::detail {
namespace {

class RadiusLandscape final : public Landscape {
 public:
  explicit RadiusLandscape(const Scheme& scheme)
      : scheme_(scheme),
        sweeps_(ApproxSweeps::of(scheme)),
        shaken_(sweeps_),
        singularities_{{0, 0}} {
    int count = 0;
    for (auto& rest : shaken_.rests) {
      for (double& entry : rest) entry *= 1 + 0x1p-50 * std::sin(++count * 12.9898);
    }
    for (const auto& q_delta : sweeps_.q_deltas) {
      for (int i = 0; i < sweeps_.size; ++i) {
        const Point pole = 1 / q_delta[i * sweeps_.size + i];
        if (std::isfinite(pole.real()) &&
            std::ranges::count(singularities_, pole, &Singularity::at) == 0) {
          singularities_.push_back({pole, 0});
        }
      }
    }
  }

  /// Double precision is trusted where shaking the last bits of the table hardly moves the result.
  double height(Point z) const override {
    const double radius = sweeps_.radius(z);
    const bool is_steady = std::abs(shaken_.radius(z) - radius) <= 2e-11 * radius;
    return std::log(is_steady ? radius : enclosed_radius(z));
  }

  const std::vector<Singularity>& singularities() const override { return singularities_; }

  /// ρ has corners and no useful bound, so this goes by the variation across the cell.
  Crossing crossing(const Cell& cell, double level) const override {
    const double middle = height(cell.centre);
    double variation = 0;
    for (const Point offset :
         {cell.half, -cell.half, std::conj(cell.half), -std::conj(cell.half)}) {
      variation = std::max(variation, std::abs(height(cell.centre + offset) - middle));
    }
    return std::abs(middle - level) < 1.5 * variation ? Crossing::unclear : Crossing::none;
  }

  int finest_depth() const override { return 8; }

 private:
  double enclosed_radius(Point z) const {
    const std::lock_guard lock(mutex_);
    const Complex point{Rational::from_double(z.real()), Rational::from_double(z.imag())};
    try {
      return approx_decide(spectrum_bits(scheme_, {}), [&](Decider& decider) {
        return decider.round_size(iteration_at(scheme_, {point}, decider).radius, {}).as<double>();
      });
    } catch (const InputError&) {
      return HUGE_VAL;  // A pole.
    }
  }

  const Scheme& scheme_;
  ApproxSweeps sweeps_;
  ApproxSweeps shaken_;
  std::vector<Singularity> singularities_;
  mutable std::mutex mutex_;
};

}  // namespace

std::unique_ptr<Landscape> radius_landscape(const Scheme& scheme) {
  return std::make_unique<RadiusLandscape>(scheme);
}

}  // namespace sdckit::detail
