// Requirements on |R| and on the stiff norm as smooth constraints at sample points, in double.
#pragma once

#include "sdckit/analysis/imex/step_limit.hpp"
#include "sdckit/design.hpp"
#include "sdckit/design/models/smooth_objective.hpp"

namespace sdckit::detail {

/// |R|² − bound² is `excess` + 2·Re(conj(base)·x) + |x|², where x is the result of the sweeps.
struct Sample {
  Point z;
  /// z_E; or with `scales`, its ratio to the limit that is being raised.
  Point z_explicit{};
  bool scales = false;
  double source = 0;
  Stages start{};
  Point base{};
  double excess = 0;
  /// The natural size of |R|² − bound², and the share of it to keep free for rounding.
  double scale = 1;
  double margin = 0;
  /// Set when x is the value at this node, in place of the result.
  std::optional<int> node{};

  /// Not above 0 when the margin is kept. Adds the gradient by the diagonals, if there is one.
  double value(const Doubles& Q, ModelSweeps& sweeps, double limit, Doubles* gradient) const;
};

/// A limit of an IMEX method, and the value that it must have.
struct LimitGoal {
  LimitKind kind;
  /// `nullopt` for the one that is being raised.
  std::optional<double> value;
};

/// A search starts from a few samples, and adds those that its result violates. Threads may share
/// it.
class StabilitySamples {
 public:
  /// `baseline` holds diagonals whose error near 0 sets the scale there.
  StabilitySamples(const Scheme& scheme, const ApproxCollocation& rule, const Requirements& require,
                   std::vector<LimitGoal> limits, double growth, const Doubles& baseline);

  std::vector<Sample> coarse() const;
  /// The peaks of |R|, on a far finer set, that take more than half of their margin.
  std::vector<Sample> violated(const Doubles& diagonals, double limit) const;

 private:
  void add_ray(const Scheme& scheme, double degrees, double largest, const Doubles& baseline);
  /// For the bound on the stiff norm: the error at `node` that a start of these signs leaves.
  Sample stiff_row(int node, const Stages& signs) const;
  /// For each row of the product of the K_S, with the signs that give its sum of moduli.
  std::vector<Sample> worst_stiff_rows(ModelSweeps& sweeps) const;
  /// z_I has the size sinh(along). `around` goes up the imaginary axis from −1 to 1, and then along
  /// the arc to 3.
  Sample on_edge(const LimitGoal& goal, double along, double around) const;
  void add_peaks(const LimitGoal& goal, ModelSweeps& sweeps, double limit,
                 std::vector<Sample>& peaks) const;

  const ApproxCollocation& rule_;
  std::vector<std::vector<Sample>> rays_;
  std::vector<LimitGoal> limits_;
  double growth_;
  std::optional<double> stiff_norm_;
};

}  // namespace sdckit::detail
