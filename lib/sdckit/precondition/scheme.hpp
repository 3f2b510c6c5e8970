#pragma once

#include "sdckit/precondition/stiff_structure.hpp"

namespace sdckit::detail {

enum class DefaultSweeps { one_per_node, one_if_constant };

/// A Method, checked and ready to evaluate. A Runge–Kutta method is one sweep with Q_Δ = Q = A.
/// Construction is cheap; values are computed when asked for, at the working precision.
class Scheme {
 public:
  explicit Scheme(const Method& method, DefaultSweeps default_sweeps = DefaultSweeps::one_per_node);

  const MethodInfo& info() const { return info_; }
  int size() const { return info_.nodes; }
  int sweeps() const { return info_.sweeps; }
  const Rule& rule() const { return *rule_; }
  /// Null for a Runge–Kutta method.
  const SharedCollocation& collocation() const { return collocation_; }
  const Preconditioner& preconditioner() const { return preconditioner_; }

  /// Sweep k, counted from 1, also beyond sweeps().
  Sweep sweep(int k) const;
  /// Whether sweep k is known to equal the one before it.
  bool repeats(int k) const;
  std::vector<SweepKind> kinds(int first, int last) const;

  /// K_S = I − Q_Δ⁻¹Q without the explicit stage, or nothing when that block of Q_Δ is singular.
  std::optional<RealMatrix> stiff_matrix(int k) const;
  /// K_NS = Q − Q_Δ
  RealMatrix nonstiff_matrix(int k) const;

 private:
  void set_up_runge_kutta(const Method& method);
  void set_up_sdc(const Method& method, DefaultSweeps default_sweeps);

  std::shared_ptr<const Rule> rule_;
  SharedCollocation collocation_;
  Preconditioner preconditioner_;
  MethodInfo info_;
};

/// I − Q_Δ⁻¹Q without the first `skip` rows and columns, or nothing when Q_Δ is singular there.
std::optional<RealMatrix> stiff_matrix(const RealMatrix& Q, const RealMatrix& q_delta, int skip);

}  // namespace sdckit::detail
