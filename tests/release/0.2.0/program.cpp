// What release 0.2.0 added to the public interface.
#include <iostream>
#include <sdckit/design.hpp>
#include <sdckit/order.hpp>
#include <sdckit/region.hpp>
#include <sdckit/solve.hpp>
#include <sdckit/spectrum.hpp>
#include <sdckit/stability.hpp>
#include <sdckit/sweep/sweeper.hpp>
#include <sdckit/table_extras.hpp>
#include <sdckit/transfer.hpp>

#include "tables.hpp"

using namespace sdckit;

namespace {

void put(const Number& number) { std::cout << number.as<double>(); }
void put(Evidence evidence) { std::cout << name(evidence); }
template <class T>
void put(const T& value) {
  std::cout << value;
}
template <class... T>
void show(const char* title, const T&... values) {
  std::cout << title << ':';
  ((std::cout << ' ', put(values)), ...);
  std::cout << '\n';
}

struct Split {
  using State = std::vector<double>;
  void rhs(double, const State& u, State& f) { f[0] = -2 * u[0]; }
  void rhs_explicit(double, const State& u, State& f) { f[0] = u[0]; }
  sweep::SolveResult solve(double, double alpha, const State& b, State& u, sweep::Place place) {
    u[0] = b[0] / (1 + 2 * alpha);
    return {place.node >= 0 && place.sweep >= 0, 1};
  }
};

}  // namespace

int main() {
  const Method two{.nodes = 2, .precond = "lu"};
  const Method imex{.nodes = 2, .precond = "lu", .sweeps = 2, .explicit_precond = "ee"};

  const DenseOutput dense = dense_output(two);
  show("dense", dense.from_slopes(1, 1), dense.from_stages(1, 1), dense.extrapolation(0, 0),
       dense.evidence);
  const InverseOfQ inverse = inverse_of_Q(two);
  const EmbeddedWeights embedded = embedded_weights(two);
  show("inverse", inverse.inverse(0, 0), inverse.weights[1], embedded.weights[0], embedded.order);
  const EigenDecomposition eigen = eigen_decomposition(two);
  show("eigen", eigen.Q.values[0].re, eigen.Q.vectors.size(), eigen.Q.vectors_inverse.size(),
       eigen.Q.condition, eigen.QDelta.size(), eigen.real_basis.rows(),
       eigen.real_basis_inverse.rows(), eigen.real_blocks(0, 0), eigen.inverse_real_blocks(0, 0),
       eigen.warnings.size());
  const TransferReport moved = transfer({.nodes = 3}, two, {.derivative = 1, .integration = true});
  show("transfer", moved.from.nodes, moved.to.nodes, moved.from_nodes[0], moved.to_nodes[0],
       moved.forward.interpolation(0, 0), moved.forward.differentiation(0, 0),
       moved.backward.integration(0, 0), moved.evidence);

  const WorstRadii worst = spectrum(two, {.worst = true}).worst.value();
  show("worst", worst.imaginary, worst.real, worst.a_convergent, worst.evidence,
       spectrum(imex, {.explicit_at = ComplexNumber{0, 1}}).norm_stiff.value());
  const ImexLimits limits = stability(imex, {.growth = "0.01"}).imex.value();
  show("limits", limits.growth, limits.explicit_radius.value.value(),
       limits.advection_limit.witness.has_value(), limits.advection_limit.evidence);
  const OrderReport orders = order(imex);
  show("order", orders.method.explicit_precond, orders.implicit_order.value(),
       orders.explicit_order.value(), orders.failed.value().residual,
       butcher_tableau(imex).explicit_tableau.has_value());

  const Method rounded{.nodes = 2, .precond = "diag:0.25841838,0.64494897", .input_digits = 8};
  const SpectrumWithinRounding meant = spectrum(rounded).within_rounding.value();
  show("rounding", meant.input.digits, meant.input.evidence, meant.product.stiff.value().nilpotent,
       stability(rounded).within_rounding.value().a_stable,
       order(rounded).within_rounding.value().order);

  const ContourReport region = contour(imex, {.plane = {Plane::explicit_part, -1}});
  show("contour", name(region.plane.plane), region.level, region.surface == Surface::stability,
       contour({.nodes = 9}).whole_window.has_value());
  show("solve", solve(imex, {.problem = "burgers", .steps = {40}}).runs[0].solves);

  DesignOptions wanted;
  wanted.require.explicit_radius = 1;
  wanted.require.advection_limit = wanted.require.r_infinity = wanted.require.real_interval =
      wanted.require.imaginary_interval = std::nullopt;
  wanted.maximize = DesignLimit::explicit_radius;
  wanted.spectrum = {.degrees = 45, .is_edge_only = true, .largest = 500};
  wanted.starts = 2;
  show("design", name(wanted.maximize.value()), wanted.growth, name(DesignObjective::stiff_error),
       name(DesignObjective::imex_error));

  const auto backwards = [](int count, const std::function<void(int)>& work) {
    while (count-- > 0) work(count);
  };
  sweep::Sweeper<Split, double> sweeper(Split(), 1,
                                        sweep::Rule<double>::from_library(coefficient_table(imex)),
                                        {.threaded_size = 1, .parallel_for = backwards});
  std::vector<double> u{1};
  sweeper.step(0, 0.1, u);
  show("sweeper", u[0], sweeper.counters().solves);
}
