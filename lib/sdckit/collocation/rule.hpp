#pragma once

#include "sdckit/number/matrix.hpp"

namespace sdckit::detail {

/// The nodes, weights and stage matrix of a collocation or Runge–Kutta method on [0, 1], to the
/// working precision. An object caches its values and belongs to one thread at a time.
class Rule {
 public:
  Rule() = default;
  Rule(const Rule&) = delete;
  Rule& operator=(const Rule&) = delete;
  virtual ~Rule() = default;

  virtual int size() const = 0;
  virtual const Reals& nodes() const = 0;
  virtual const Reals& weights() const = 0;
  virtual const RealMatrix& Q() const = 0;
  /// 1 when the first row of Q is zero, else 0. Stiff limits leave that stage out.
  virtual int explicit_stages() const = 0;
};

}  // namespace sdckit::detail
