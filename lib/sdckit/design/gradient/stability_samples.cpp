#include "sdckit/design/gradient/stability_samples.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace sdckit::detail {
namespace {

constexpr double ray_margin = 0.003;
/// The fine grid on the edges of an IMEX limit, and how many of its steps the coarse one takes.
constexpr int along_count = 90;
constexpr int around_count = 48;
constexpr int along_stride = 6;
constexpr int around_stride = 4;

double along_of(double index) { return index <= 80 ? index / 10 : 8 + (index - 80) * 1.2; }
double around_of(double index) { return index * 4 / around_count - 1; }
/// The advection limit has no arc.
int around_end(const LimitGoal& goal) {
  return goal.kind == LimitKind::explicit_radius ? around_count : around_count / 2 + 1;
}

Sample sample_of(const CollocationAt& at) {
  Sample sample{.z = at.z, .base = at.value, .excess = at.excess, .margin = ray_margin};
  std::ranges::copy(at.error, sample.start.begin());
  return sample;
}

}  // namespace

double Sample::value(const Doubles& Q, ModelSweeps& sweeps, double limit, Doubles* gradient) const {
  sweeps.move_to(z, scales ? limit * z_explicit : z_explicit);
  sweeps.run(Q, source, start);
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
  Sample far = sample_of(collocation_on_ray(scheme, 0, {1e9})[0]);
  far.scale = std::pow(require.r_infinity->as<double>(), 2);
  far.excess = std::norm(far.base) - far.scale;
  rays_.push_back({far});
}

void StabilitySamples::add_ray(const Scheme& scheme, double degrees, double largest,
                               const Doubles& baseline) {
  Doubles radii{std::min(1e-3, largest)};
  for (const double end = std::min(largest, 1e8); radii.back() < end;) {
    const double radius = radii.back();
    const double ratio = radius < 0.3 || radius > 3000 ? 1.15 : (radius < 100 ? 1.015 : 1.04);
    radii.push_back(std::min(end, radius * ratio));
  }
  ModelSweeps sweeps(rule_, baseline);
  std::vector<Sample>& ray = rays_.emplace_back();
  for (const CollocationAt& at : collocation_on_ray(scheme, degrees, radii)) {
    Sample& sample = ray.emplace_back(sample_of(at));
    sweeps.move_to(at.z);
    sweeps.run(rule_.Q, 0, sample.start);
    sample.scale =
        std::clamp(std::abs(at.excess) + std::abs(sweeps.result()) * std::min(1.0, std::abs(at.z)),
                   1e-200, 1.0);
  }
}

Sample StabilitySamples::on_edge(const LimitGoal& goal, double along, double around) const {
  const double size = std::sinh(std::abs(along));
  const bool is_disc = goal.kind == LimitKind::explicit_radius;
  around = is_disc ? std::fmod(around + 5, 4) - 1 : std::clamp(around, -1.0, 1.0);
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
  return {.z = -1e12,
          .start = signs,
          .excess = -square,
          .scale = square,
          .margin = ray_margin,
          .node = node};
}

std::vector<Sample> StabilitySamples::worst_stiff_rows(ModelSweeps& sweeps) const {
  std::vector<Stages> signs(rule_.size);
  sweeps.move_to(-1e12);
  for (int column = rule_.explicit_stages; column < rule_.size; ++column) {
    Stages unit{};
    unit[column] = 1;
    sweeps.run(rule_.Q, 0, unit);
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
    for (int i = length(ray) - 1; i >= 0; i -= 11) samples.push_back(ray[i]);
  }
  for (const LimitGoal& goal : limits_) {
    for (int i = 0; i < along_count; i += i < 40 ? along_stride : 7 * along_stride) {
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
  std::vector<Doubles> grid(along_count, Doubles(width));
  for (int i = 0; i < along_count; ++i) {
    for (int j = 0; j < width; ++j) grid[i][j] = height(i, j);
  }
  for (int i = 0; i < along_count; ++i) {
    for (int j = 0; j < width; ++j) {
      const bool is_peak = grid[i][j] > -0.5 && (i == 0 || grid[i][j] > grid[i - 1][j]) &&
                           (i + 1 == along_count || grid[i][j] >= grid[i + 1][j]) &&
                           (j == 0 || grid[i][j] > grid[i][j - 1]) &&
                           (j + 1 == width || grid[i][j] >= grid[i][j + 1]);
      if (!is_peak) continue;
      // The best of the eight neighbours, at steps that halve when none is better.
      std::array<double, 3> top{grid[i][j], 1.0 * i, 1.0 * j};
      for (int moves = 0, halvings = 1; halvings < 8 && moves < 40; ++moves) {
        const auto centre = top;
        for (const int n : {0, 1, 2, 3, 5, 6, 7, 8}) {
          const double along = centre[1] + std::ldexp(n / 3 - 1, -halvings);
          const double around = centre[2] + std::ldexp(n % 3 - 1, -halvings);
          top = std::max(top, {height(along, around), along, around});
        }
        if (top[0] == centre[0]) ++halvings;
      }
      const Sample sample = sample_at(top[1], top[2]);
      if (!(top[0] <= sample.margin / 2)) peaks.push_back(sample);
    }
  }
}

std::vector<Sample> StabilitySamples::violated(const Doubles& diagonals, double limit) const {
  ModelSweeps sweeps(rule_, diagonals);
  std::vector<Sample> peaks;
  for (const std::vector<Sample>& ray : rays_) {
    Doubles values;
    for (const Sample& sample : ray)
      values.push_back(sample.value(rule_.Q, sweeps, limit, nullptr));
    for (int i = 0; i < length(ray); ++i) {
      const double beside =
          std::max(values[std::max(i - 1, 0)], values[std::min(i + 1, length(ray) - 1)]);
      if (!(values[i] <= ray_margin / 2) && !(values[i] < beside)) peaks.push_back(ray[i]);
    }
  }
  for (const LimitGoal& goal : limits_) add_peaks(goal, sweeps, limit, peaks);
  for (const Sample& row : stiff_norm_ ? worst_stiff_rows(sweeps) : std::vector<Sample>()) {
    if (!(row.value(rule_.Q, sweeps, limit, nullptr) <= ray_margin / 2)) peaks.push_back(row);
  }
  return peaks;
}

}  // namespace sdckit::detail
