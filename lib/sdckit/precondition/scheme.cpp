#include "sdckit/precondition/scheme.hpp"

#include "sdckit/collocation/runge_kutta.hpp"
#include "sdckit/error.hpp"
#include "sdckit/limits.hpp"
#include "sdckit/number/expression.hpp"
#include "sdckit/support/words.hpp"

namespace sdckit::detail {

Scheme::Scheme(const Method& method, DefaultSweeps default_sweeps) {
  if (method.tableau || !method.rk.empty()) {
    set_up_runge_kutta(method);
  } else {
    set_up_sdc(method, default_sweeps);
  }
  info_.nodes = rule_->size();
}

void Scheme::set_up_runge_kutta(const Method& method) {
  const auto tableau =
      method.tableau ? std::make_shared<const RungeKutta>(*method.tableau, method.input_digits)
                     : std::make_shared<const RungeKutta>(method.rk);
  rule_ = tableau;
  preconditioner_.sweeps = {whole_matrix(rule_)};
  info_.rk = tableau->name();
  info_.sweeps = 1;
  info_.update = tableau->is_stiffly_accurate() ? Update::last_node : Update::quadrature;
}

void Scheme::set_up_sdc(const Method& method, DefaultSweeps default_sweeps) {
  const bool custom = !method.custom_nodes.empty();
  collocation_ =
      custom ? std::make_shared<const Collocation>(evaluate_expressions(method.custom_nodes))
             : std::make_shared<const Collocation>(
                   Family{method.node_type, method.quad_type, method.nodes});
  rule_ = collocation_;
  preconditioner_ = make_preconditioner(method, collocation_);
  info_.node_type = custom ? "custom" : name(method.node_type);
  info_.quad_type = name(collocation_->quad_type());
  info_.precond = preconditioner_.name;

  const bool single = default_sweeps == DefaultSweeps::one_if_constant && repeats(2);
  info_.sweeps = method.sweeps.value_or(single ? 1 : rule_->size());
  require_range("K", info_.sweeps, 1, limits::sweeps);
  const bool ends_at_one = collocation_->ends_at_one();
  info_.update = method.update.value_or(ends_at_one ? Update::last_node : Update::quadrature);
  if (info_.update == Update::last_node && !ends_at_one) {
    throw NoSuchMethod("the last-node update needs a last node at 1, which " + info_.quad_type +
                       " nodes lack; use quadrature or interpolation");
  }
}

Sweep Scheme::sweep(int k) const {
  const int listed = length(preconditioner_.sweeps);
  const Sweep& nearest = preconditioner_.sweeps[std::min(k, listed) - 1];
  if (k <= listed || preconditioner_.divisor_step == 0) return nearest;
  const Rational growth(static_cast<long>(k - listed) * preconditioner_.divisor_step);
  return scaled_nodes(collocation_, 1 / (1 / nearest.node_factor.value() + growth));
}

bool Scheme::repeats(int k) const {
  return k > length(preconditioner_.sweeps) && preconditioner_.divisor_step == 0;
}

std::vector<SweepKind> Scheme::kinds(int first, int last) const {
  std::vector<SweepKind> list;
  for (int k = first; k <= last; ++k) list.push_back(kind_of(sweep(k)));
  return list;
}

std::optional<RealMatrix> Scheme::stiff_matrix(int k) const {
  const Sweep current = sweep(k);
  const int skip = rule_->explicit_stages();
  if (current.stiff_matrix) return current.stiff_matrix();
  if (current.is_Q && collocation_) return RealMatrix(size() - skip, size() - skip);
  // As −Q_Δ⁻¹·K_NS it keeps the exact zeros of K_NS.
  return solve(current.q_delta().trailing_block(skip),
               scaled(nonstiff_matrix(k).trailing_block(skip), -1));
}

RealMatrix Scheme::nonstiff_matrix(int k) const {
  const Sweep current = sweep(k);
  return current.nonstiff_matrix ? current.nonstiff_matrix() : rule_->Q() - current.q_delta();
}

std::optional<RealMatrix> stiff_matrix(const RealMatrix& Q, const RealMatrix& q_delta, int skip) {
  return solve(q_delta.trailing_block(skip), (q_delta - Q).trailing_block(skip));
}

}  // namespace sdckit::detail
