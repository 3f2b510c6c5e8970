// By the maximum principle, the worst z_I of the left half-plane is on the imaginary axis. That is
// sampled once, as polynomials in z_E, and a parabola refines each peak.
#include <algorithm>
#include <cmath>

#include "sdckit/analysis/imex/split_function.hpp"
#include "sdckit/analysis/region/surface_function.hpp"
#include "sdckit/analysis/stability_function.hpp"
#include "sdckit/kernel/peaks.hpp"
#include "sdckit/support/parallel.hpp"

namespace sdckit::detail {
namespace {

class WorstCaseSurface final : public SurfaceFunction {
 public:
  explicit WorstCaseSurface(const Scheme& scheme) {
    require_stability_size(scheme.info());
    const SplitFunction function = approx_decide(split_bits(scheme), [&](Decider& decider) {
      if (!has_split_function(scheme, decider))
        throw NoSuchMethod(
            "the worst case needs stages whose poles have Re z_I > 0 and do not move with z_E");
      return split_function(scheme, decider);
    });
    if (!function.is_bounded()) return;
    // Evenly in asinh(Im z_I), out to where R has settled, and one at infinity.
    constexpr int count = 360;
    slices_.resize(2 * count + 1);
    parallel_for(count + 1, [&](int i) {
      Points& slice = slices_[count + i] = function.approx_slice({0, std::sinh(i * 9.0 / count)});
      if (i == 0) return;
      // The coefficients of R are real.
      for (const Point c : slice) slices_[count - i].push_back(std::conj(c));
    });
    for (const double far : {-1e5, 1e5, 1e15})
      far_slices_.push_back(function.approx_slice({0, far}));
  }

  double height(Point z) const override {
    if (slices_.empty()) return HUGE_VAL;
    double largest = 0;
    for (const Points& slice : far_slices_) largest = std::max(largest, approx_modulus(slice, z));
    Doubles moduli(slices_.size());
    for (int i = 0; i < length(slices_); ++i) moduli[i] = approx_modulus(slices_[i], z);
    for (const int i : local_peaks(moduli)) largest = std::max(largest, top_of_parabola(moduli, i));
    return std::log(largest);
  }

  const std::vector<Singularity>& singularities() const override { return none_; }
  bool is_mirrored() const override { return true; }

 private:
  std::vector<Points> slices_;
  std::vector<Points> far_slices_;
  std::vector<Singularity> none_;
};

}  // namespace

std::unique_ptr<SurfaceFunction> worst_case_surface(const Scheme& scheme) {
  return std::make_unique<WorstCaseSurface>(scheme);
}

}  // namespace sdckit::detail
