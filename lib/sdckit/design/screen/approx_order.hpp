// The order and the principal error norm in double precision, with no error bound.
#pragma once

#include "sdckit/analysis/order/trees.hpp"
#include "sdckit/design/screen/approx_collocation.hpp"

namespace sdckit::detail {

struct ApproxAccuracy {
  int order = 0;
  double error_norm = 0;
};

class ApproxOrder {
 public:
  explicit ApproxOrder(ApproxCollocation rule);

  /// For u′ = λu, which costs little.
  ApproxAccuracy linear(const Sequence& sequence) const;
  /// Where the trees are too many to screen, this is `linear`, which bounds the order.
  ApproxAccuracy nonlinear(const Sequence& sequence, const ApproxAccuracy& linear) const;

 private:
  /// stages = Q·old_slopes + D·(slopes − old_slopes)
  void integrate(const Letter& letter, const double* old_slopes, const double* slopes,
                 double* stages) const;
  double output(const double* slopes, const double* stages) const;

  ApproxCollocation rule_;
  Forest forest_;
};

}  // namespace sdckit::detail
