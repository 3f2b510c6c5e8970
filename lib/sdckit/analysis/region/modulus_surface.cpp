// The height is the real part of an analytic function, so Taylor's theorem bounds it.
#include <algorithm>
#include <cmath>

#include "sdckit/analysis/region/surface_function.hpp"

namespace sdckit::detail {
namespace {

class ModulusSurface final : public SurfaceFunction {
 public:
  ModulusSurface(const Scheme& scheme, bool order_star)
      : order_star_(order_star), modulus_(factored_modulus(scheme)) {}

  double height(Point z) const override {
    return modulus_.logarithm(z) - (order_star_ ? z.real() : 0);
  }

  void fill_row(std::span<const double> re, double im, std::span<double> values) const override {
    if (order_star_) return SurfaceFunction::fill_row(re, im, values);
    modulus_.fill_row(re, im, values);
  }

  const std::vector<Singularity>& singularities() const override {
    return modulus_.singularities();
  }

  std::optional<Crossing> crossing(const Rectangle& cell, double level) const override {
    const double radius = length_of(cell.half);
    Point first = order_star_ ? -1 : 0;
    Point second = 0;
    double third = 0;
    for (const auto& [at, power] : singularities()) {
      const Point gap = cell.centre - at;
      const double square = gap.real() * gap.real() + gap.imag() * gap.imag();
      const double clearance = std::sqrt(square) - radius;
      if (clearance <= 0) return Crossing::unclear;
      const Point inverse = std::conj(gap) * (1 / square);
      const auto [re, im] = std::pair(inverse.real(), inverse.imag());
      first += static_cast<double>(power) * inverse;
      second += static_cast<double>(power) * Point(re * re - im * im, 2 * re * im);
      third += 2 * std::abs(power) / (clearance * clearance * clearance);
    }
    const double linear =
        std::abs(first.real()) * cell.half.real() + std::abs(first.imag()) * cell.half.imag();
    const double bend = (length_of(second) + radius * third) * radius * radius / 2;
    const double gap = std::abs(height(cell.centre) - level) - (linear + bend);
    if (gap >= 0) return gap > 1e-9 ? Crossing::excluded : Crossing::none;
    return linear > 48 * bend ? Crossing::gentle : Crossing::unclear;
  }

  double own_radius(const Singularity& own) const override {
    Point slope = order_star_ ? -1 : 0;
    double bend = 0;
    double radius = std::abs(own.at);
    for (const auto& [at, power] : singularities()) {
      if (at == own.at) continue;
      const double square = std::norm(own.at - at);
      slope += power / square * std::conj(own.at - at);
      // Up to half way to another singularity, its second derivative grows fourfold.
      bend += 4 * std::abs(power) / square;
      radius = std::min(radius, std::sqrt(square) / 2);
    }
    while (radius * (std::abs(slope) + radius * bend) > std::abs(own.power) / 2.0) radius *= 0.75;
    return radius;
  }

  bool is_cheap() const override { return true; }
  bool is_mirrored() const override { return true; }
  /// An order star is flat to high order at 0, where no bound helps.
  int finest_depth() const override { return order_star_ ? 9 : 11; }

 private:
  bool order_star_;
  FactoredModulus modulus_;
};

}  // namespace

FactoredModulus factored_modulus(const Scheme& scheme) {
  // A picture needs fewer bits than a verdict does.
  return approx_decide(160 + 5L * scheme.size() * scheme.sweeps(), [&](Decider& decider) {
    return FactoredModulus(in_lowest_terms(stability_function(scheme, decider), decider));
  });
}

std::unique_ptr<SurfaceFunction> modulus_surface(const Scheme& scheme, bool order_star) {
  return std::make_unique<ModulusSurface>(scheme, order_star);
}

}  // namespace sdckit::detail
