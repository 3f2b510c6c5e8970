#include "sdckit/analysis/region/point_function.hpp"

#include <cmath>

#include "sdckit/support/parallel.hpp"

namespace sdckit::detail {

PointFunction::PointFunction(const Method& method, Kind kind) : kind_(kind) {
  const Scheme scheme = surface_scheme(
      method, kind == Kind::stability ? Surface::stability : Surface::convergence, {});
  method_ = scheme.info();
  if (kind == Kind::stability) factored_ = factored_modulus(scheme);
  if (factored_ && scheme.explicit_part() == nullptr) return;
  if (!scheme.collocation() && kind != Kind::stability)
    throw NoSuchMethod("a Runge-Kutta method has no iteration matrix");
  if (scheme.explicit_part() != nullptr && !scheme.sweep(1).q_delta().is_lower_triangular())
    throw NoSuchMethod("as a function, an IMEX method needs a lower-triangular implicit part");
  sweeps_ = ApproxSweeps::of(scheme);
}

int PointFunction::width() const {
  if (kind_ == Kind::radius) return 1;
  return kind_ == Kind::stability ? 2 : 2 * sweeps_.size * sweeps_.size;
}

void PointFunction::evaluate(Points z, Points z_explicit, std::span<double> values) const {
  const int run = factored_ && z_explicit.empty() ? 8192 : 256;
  if (length(z) <= run) return evaluate_run(z, z_explicit, values);
  parallel_runs(length(z), run, [&](int first, int end) {
    const std::size_t count = end - first;
    evaluate_run(z.subspan(first, count),
                 z_explicit.empty() ? z_explicit : z_explicit.subspan(first, count),
                 values.subspan(1UL * first * width(), count * width()));
  });
}

void PointFunction::evaluate_run(Points z, Points z_explicit, std::span<double> values) const {
  auto* results = reinterpret_cast<Point*>(values.data());
  if (factored_ && z_explicit.empty()) return factored_->fill_values(z, results);
  for (std::size_t i = 0; i < z.size(); ++i) {
    const Point other = z_explicit.empty() ? 0 : z_explicit[i];
    if (kind_ == Kind::stability) {
      results[i] = sweeps_.value(z[i], other);
    } else if (kind_ == Kind::radius) {
      values[i] = sweeps_.radius(z[i], other);
    } else {
      results = std::ranges::copy(sweeps_.product(z[i], other), results).out;
    }
  }
}

}  // namespace sdckit::detail
