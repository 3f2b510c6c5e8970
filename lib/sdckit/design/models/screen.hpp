// Ranks candidates in double precision. Nothing that it says is reported without a proof.
#pragma once

#include <atomic>
#include <optional>

#include "sdckit/design.hpp"
#include "sdckit/design/models/approx_analysis.hpp"
#include "sdckit/kernel/point_sets.hpp"
#include "sdckit/support/length.hpp"

namespace sdckit::detail {

struct Score {
  /// How many equalities fail: the orders that are lacking, nilpotency, and R(∞) = 0.
  int shortfall = 0;
  /// As ApproxRay::Reading.
  double excess = 0;
  /// log₁₀ of the objective. It is set only when the two above are 0.
  double objective = 0;
  /// The limit that is maximised, as far as samples show it.
  double limit = 0;

  bool is_feasible() const { return shortfall == 0 && excess == 0; }
  /// Lower is better. A difference of 1 is a factor of 10 in the objective, or in the excess.
  double rank() const;
};

/// A longer or later sequence must lower the rank by this much, about 2%, to be preferred.
inline constexpr double worthwhile_gain = 0.01;

/// Rounding the entries may raise the rank by this much, about 0.05%.
inline constexpr double rounding_loss = 0.0002;

struct Candidate {
  Sequence sequence;
  Score score;
};

/// May be used by many threads at once.
class Screen {
 public:
  Screen(const Scheme& scheme, const DesignOptions& options);

  const ApproxCollocation& rule() const { return rule_; }
  long long count() const { return count_; }
  /// `safety` is that of ApproxRay::measure().
  Score score(const Sequence& sequence, double safety = 0) const;
  Candidate candidate(Sequence sequence) const;

  struct Contraction {
    double radius;
    std::complex<double> at;
  };
  /// The largest ρ among the sample points of the objective.
  Contraction worst_contraction(const Sequence& sequence) const;

 private:
  ApproxSweeps step_with(const Sequence& sequence) const;
  bool is_stiff_nilpotent(const Sequence& sequence) const;

  Requirements require_;
  DesignObjective objective_;
  /// Where ρ is sampled, if the objective has a set of its own.
  std::optional<SampledSet> set_;
  ApproxCollocation rule_;
  ApproxOrder order_;
  std::optional<ApproxRay> ray_;
  mutable std::atomic<long long> count_ = 0;
};

}  // namespace sdckit::detail
