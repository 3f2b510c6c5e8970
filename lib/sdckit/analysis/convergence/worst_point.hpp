// Searches a set of z for the point at which the sweeps do worst.
#pragma once

#include <functional>

#include "sdckit/analysis/convergence/error_sweeps.hpp"

namespace sdckit::detail {

struct WorstPoint {
  double value = -1;
  PointPair at{};
};

/// Every z of one set with every z_E of another.
class PairSet {
 public:
  /// `spacing` is that of sampled(). Two sets are sampled more coarsely than one.
  PairSet(const SpectrumShape& spectrum, const std::optional<SpectrumShape>& explicit_spectrum,
          double spacing);

  long long size() const { return std::ssize(rows_.points) * std::ssize(columns_.points); }
  PointPair operator[](long long index) const;
  /// Whether these pairs are the whole set.
  bool is_finite() const { return !rows_.is_path && !columns_.is_path; }
  /// With fewer points in each list of more than `most`: see representatives().
  PairSet thinned(double cell, int most) const;
  std::vector<PointPair> pairs() const;
  /// Without those z of a long list that lie in the left half-plane, in a cell whose representative
  /// `is_harmless` with every z_E.
  PairSet without_harmless(const std::function<bool(const PointPair&)>& is_harmless) const;

  /// The largest value of a smooth function. Peaks on an edge are climbed between the samples. A
  /// long list is searched through its representatives, and then round the best of those.
  WorstPoint maximum(const std::function<double(const PointPair&)>& function) const;

 private:
  WorstPoint climbed(const std::function<double(const PointPair&)>& function, int row,
                     int column) const;

  SampledSet rows_;
  SampledSet columns_{{0}};
};

struct SweepCount {
  /// `nullopt` when there is none up to the limit.
  std::optional<int> count;
  /// The largest measure after each sweep, and where it is.
  std::vector<WorstPoint> history;
};

SweepCount count_sweeps(const ErrorSweeps& sweeps, const PairSet& set, double tolerance,
                        int most_sweeps);

/// The factor on all points at which ρ of sweep k reaches 1. `rate` is its largest value on the
/// set.
double step_margin(const ErrorSweeps& sweeps, int k, const PairSet& set, double rate);

/// For a finite set: proves the count in balls, and corrects it if need be. Returns false, and
/// leaves it as it is, when that would take too long or does not succeed.
bool prove_count(SweepCount& found, const Scheme& scheme, const PairSet& set,
                 const ConvergenceOptions& options);

/// ConvergenceReport::sweeps_needed alone, without its proof.
std::optional<int> convergence_count(const Method& method, const ConvergenceOptions& options);

/// Checks the options against the scheme. Throws InputError or LimitError.
void check_convergence_request(const Scheme& scheme, const ConvergenceOptions& options);

}  // namespace sdckit::detail
