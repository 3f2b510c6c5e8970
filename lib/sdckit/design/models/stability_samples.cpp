#include "sdckit/design/models/stability_samples.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <tuple>

#include "sdckit/kernel/peaks.hpp"

namespace sdckit::detail {
namespace {

constexpr double ray_margin = 0.003;
/// The coarse samples take every so-manyth point of a ray.
constexpr int ray_stride = 11;
constexpr double nearest_on_ray = 1e-3;
/// The |z| that stand for infinity: at the end of a ray, for R(∞), and for the K_S.
constexpr double farthest_on_ray = 1e8;
constexpr double radius_for_limit = 1e9;
constexpr double radius_for_stiff_norm = 1e12;

/// The ratio to the next radius on a ray. It is smallest where R varies most.
double ratio_after(double radius) {
  if (radius < 0.3 || radius > 3000) return 1.15;
  return radius < 100 ? 1.015 : 1.04;
}

/// The fine grid on the edges of an IMEX limit has a row for each z_I, and a column for each z_E.
constexpr int along_count = 90;
constexpr int around_count = 48;
/// The coarse one takes every so-manyth of those; and from `sparse_row` on, where R has nearly
/// settled, still fewer rows.
constexpr int along_stride = 6;
constexpr int around_stride = 4;
constexpr int sparse_row = 40;
constexpr int sparse_stride = 42;
/// A peak on the fine grid that is lower than this cannot rise to a violation between its samples.
constexpr double lowest_climbed_peak = -0.5;

/// The rows are evenly spaced up to |z_I| ≈ 1500. The last few stride on towards infinity.
double along_of(double row) {
  constexpr int even_rows = 80;
  constexpr double rows_per_unit = 10;
  constexpr double far_step = 1.2;
  if (row <= even_rows) return row / rows_per_unit;
  return even_rows / rows_per_unit + (row - even_rows) * far_step;
}

/// Once round the edge of the half-disc, `around` grows by this much.
constexpr double around_period = 4;
double around_of(double column) { return column * around_period / around_count - 1; }
/// The advection limit has no arc.
int around_end(const LimitGoal& goal) {
  return goal.kind == LimitKind::explicit_radius ? around_count : around_count / 2 + 1;
}

/// A place between the rows and columns of the fine grid.
struct GridTop {
  double height;
  double row;
  double column;
};

/// Moves to the best of the eight neighbours, at a distance that halves when none is better.
template <class Height>
GridTop climbed_on_grid(GridTop top, const Height& height) {
  constexpr int most_moves = 40;
  constexpr int most_halvings = 7;
  for (int moves = 0, halvings = 1; halvings <= most_halvings && moves < most_moves; ++moves) {
    const GridTop centre = top;
    for (const int down : {-1, 0, 1}) {
      for (const int right : {-1, 0, 1}) {
        if (down == 0 && right == 0) continue;
        const double row = centre.row + std::ldexp(down, -halvings);
        const double column = centre.column + std::ldexp(right, -halvings);
        const double value = height(row, column);
        if (std::tie(value, row, column) > std::tie(top.height, top.row, top.column))
          top = {value, row, column};
      }
    }
    if (top.height == centre.height) ++halvings;
  }
  return top;
}

Sample sample_of(const CollocationAt& at) {
  Sample sample{.z = at.z, .base = at.value, .excess = at.excess, .margin = ray_margin};
  std::ranges::copy(at.error, sample.start.begin());
  return sample;
}

}  // namespace

double Sample::value(const Doubles& Q, ModelSweeps& sweeps, double limit, Doubles* gradient) const {
  sweeps.move_to({z, scales ? limit * z_explicit : z_explicit});
  sweeps.run(Q, source, start.data());
  const Point x = node ? sweeps.after(sweeps.sweeps())[*node] : sweeps.result();
  const double ratio = (excess + 2 * (std::conj(base) * x).real() + std::norm(x)) / scale;
  if (gradient != nullptr) {
    const Point seed = 2.0 * std::conj(base + x) / (scale * std::hypot(1.0, ratio));
    node ? sweeps.seed(sweeps.sweeps(), *node, seed) : sweeps.seed_result(seed);
    sweeps.add_gradient(Q, *gradient);
  }
  // asinh keeps a wildly unstable start from ruling the first steps.
  return std::asinh(ratio) + margin;
}

StabilitySamples::StabilitySamples(const Scheme& scheme, const ApproxCollocation& rule,
                                   const Requirements& require, std::vector<LimitGoal> limits,
                                   double growth, const Doubles& baseline)
    : rule_(rule), limits_(std::move(limits)), growth_(growth) {
  // Diagonals are positive, so no pole lies to the left, and the edge of a sector decides.
  if (require.a_stable || require.l_stable) {
    add_ray(scheme, 90, HUGE_VAL, baseline);
  } else if (require.alpha_degrees) {
    add_ray(scheme, require.alpha_degrees->as<double>(), HUGE_VAL, baseline);
  }
  for (const auto& [degrees, end] :
       {std::pair(0, require.real_interval), std::pair(90, require.imaginary_interval)}) {
    if (end)
      add_ray(scheme, degrees, *end == Number("inf") ? HUGE_VAL : end->as<double>(), baseline);
  }
  if (require.stiff_norm) stiff_norm_ = require.stiff_norm->as<double>();
  if (!require.r_infinity) return;
  Sample far = sample_of(collocation_on_ray(scheme, 0, {radius_for_limit})[0]);
  far.scale = std::pow(require.r_infinity->as<double>(), 2);
  far.excess = std::norm(far.base) - far.scale;
  rays_.push_back({far});
}

void StabilitySamples::add_ray(const Scheme& scheme, double degrees, double largest,
                               const Doubles& baseline) {
  const double end = std::min(largest, farthest_on_ray);
  Doubles radii{std::min(nearest_on_ray, largest)};
  while (radii.back() < end)
    radii.push_back(std::min(end, radii.back() * ratio_after(radii.back())));
  ModelSweeps sweeps(rule_, baseline);
  std::vector<Sample>& ray = rays_.emplace_back();
  for (const CollocationAt& at : collocation_on_ray(scheme, degrees, radii)) {
    Sample& sample = ray.emplace_back(sample_of(at));
    sweeps.move_to({at.z});
    sweeps.run(rule_.Q, 0, sample.start.data());
    sample.scale =
        std::clamp(std::abs(at.excess) + std::abs(sweeps.result()) * std::min(1.0, std::abs(at.z)),
                   1e-200, 1.0);
  }
}

Sample StabilitySamples::on_edge(const LimitGoal& goal, double along, double around) const {
  const double size = std::sinh(std::abs(along));
  const bool is_disc = goal.kind == LimitKind::explicit_radius;
  around = is_disc ? std::fmod(around + (around_period + 1), around_period) - 1
                   : std::clamp(around, -1.0, 1.0);
  const Point direction =
      around <= 1 ? Point(0, around) : std::polar(1.0, around * std::numbers::pi / 2);
  const double base = rule_.integrates ? 1 : 0;
  // The margin is a twentieth of the growth.
  Sample sample{.z = is_disc ? Point(0, size) : Point(-size),
                .z_explicit = goal.value.value_or(1) * direction,
                .scales = !goal.value,
                .source = 1,
                .base = base,
                .excess = base - (1 + growth_) * (1 + growth_),
                .scale = std::max(0.1, 10 * growth_)};
  sample.margin = 0.1 * growth_ / sample.scale;
  sample.start.fill(1);
  return sample;
}

Sample StabilitySamples::stiff_row(int node, const Stages& signs) const {
  const double square = stiff_norm_.value() * stiff_norm_.value();
  return {.z = -radius_for_stiff_norm,
          .start = signs,
          .excess = -square,
          .scale = square,
          .margin = ray_margin,
          .node = node};
}

std::vector<Sample> StabilitySamples::worst_stiff_rows(ModelSweeps& sweeps) const {
  std::vector<Stages> signs(rule_.size);
  sweeps.move_to({-radius_for_stiff_norm});
  for (int column = rule_.explicit_stages; column < rule_.size; ++column) {
    Stages unit{};
    unit[column] = 1;
    sweeps.run(rule_.Q, 0, unit.data());
    for (int m = 0; m < rule_.size; ++m)
      signs[m][column] = std::copysign(1.0, sweeps.after(sweeps.sweeps())[m].real());
  }
  std::vector<Sample> rows;
  for (int m = rule_.explicit_stages; m < rule_.size; ++m) rows.push_back(stiff_row(m, signs[m]));
  return rows;
}

std::vector<Sample> StabilitySamples::coarse() const {
  std::vector<Sample> samples;
  // Each entry of the product of the K_S is within the bound, whatever the signs of its row are.
  for (int column = rule_.explicit_stages; column < rule_.size && stiff_norm_; ++column) {
    Stages unit{};
    unit[column] = 1;
    for (int m = rule_.explicit_stages; m < rule_.size; ++m) samples.push_back(stiff_row(m, unit));
  }
  for (const std::vector<Sample>& ray : rays_) {
    for (int i = length(ray) - 1; i >= 0; i -= ray_stride) samples.push_back(ray[i]);
  }
  for (const LimitGoal& goal : limits_) {
    for (int i = 0; i < along_count; i += i < sparse_row ? along_stride : sparse_stride) {
      for (int j = 0; j < around_end(goal); j += around_stride)
        samples.push_back(on_edge(goal, along_of(i), around_of(j)));
    }
  }
  return samples;
}

void StabilitySamples::add_peaks(const LimitGoal& goal, ModelSweeps& sweeps, double limit,
                                 std::vector<Sample>& peaks) const {
  const auto sample_at = [&](double i, double j) {
    return on_edge(goal, along_of(i), around_of(j));
  };
  const auto height = [&](double i, double j) {
    return sample_at(i, j).value(rule_.Q, sweeps, limit, nullptr);
  };
  const int width = around_end(goal);
  Doubles grid;
  for (int i = 0; i < along_count; ++i) {
    for (int j = 0; j < width; ++j) grid.push_back(height(i, j));
  }
  for (const int peak : local_peaks(grid, {.width = width})) {
    if (grid[peak] <= lowest_climbed_peak) continue;
    const int row = peak / width;
    const int column = peak % width;
    const GridTop top = climbed_on_grid({grid[peak], 1.0 * row, 1.0 * column}, height);
    const Sample sample = sample_at(top.row, top.column);
    if (!(top.height <= sample.margin / 2)) peaks.push_back(sample);
  }
}

std::vector<Sample> StabilitySamples::violated(const Doubles& diagonals, double limit) const {
  ModelSweeps sweeps(rule_, diagonals);
  std::vector<Sample> peaks;
  for (const std::vector<Sample>& ray : rays_) {
    Doubles values;
    for (const Sample& sample : ray) {
      const double value = sample.value(rule_.Q, sweeps, limit, nullptr);
      values.push_back(std::isnan(value) ? HUGE_VAL : value);
    }
    for (const int i : local_peaks(values)) {
      if (values[i] > ray_margin / 2) peaks.push_back(ray[i]);
    }
  }
  for (const LimitGoal& goal : limits_) add_peaks(goal, sweeps, limit, peaks);
  for (const Sample& row : stiff_norm_ ? worst_stiff_rows(sweeps) : std::vector<Sample>()) {
    if (!(row.value(rule_.Q, sweeps, limit, nullptr) <= ray_margin / 2)) peaks.push_back(row);
  }
  return peaks;
}

}  // namespace sdckit::detail
