// Uses the public functions of the library. Positional initialisers pin the order of the members
// where the manual promises it, and static_asserts the values of the enumerations.
#include <cmath>
#include <complex>
#include <iostream>
#include <sdckit/sdckit.hpp>
#include <sdckit/sweep/rule.hpp>

using namespace sdckit;

namespace {

template <class... Enums>
constexpr bool count_from_zero(Enums... values) {
  int next = 0;
  return ((static_cast<int>(values) == next++) && ...);
}

static_assert(count_from_zero(NodeType::legendre, NodeType::equid, NodeType::cheby_1,
                              NodeType::cheby_2, NodeType::cheby_3, NodeType::cheby_4));
static_assert(count_from_zero(QuadType::gauss, QuadType::radau_right, QuadType::radau_left,
                              QuadType::lobatto));
static_assert(count_from_zero(Update::last_node, Update::quadrature, Update::interpolation));
static_assert(count_from_zero(WarmStart::doubling, WarmStart::power_law));
static_assert(count_from_zero(Solver::proved, Solver::plain_double));
static_assert(count_from_zero(Evidence::proved, Evidence::numerical, Evidence::undecided));
static_assert(count_from_zero(Verdict::holds, Verdict::within_rounding, Verdict::refuted,
                              Verdict::undecided));
static_assert(count_from_zero(Surface::stability, Surface::convergence, Surface::order_star));
static_assert(count_from_zero(DesignObjective::error, DesignObjective::rho,
                              DesignObjective::rho_real, DesignObjective::rho_stiff));
static_assert(limits::nodes >= 256 && limits::sweeps >= 512 && limits::digits >= 10'000 &&
              limits::number_length >= 32'768 && limits::number_exponent >= 20'000 &&
              limits::input_bytes >= 16 << 20 && limits::output_bytes >= 2'000'000'000 &&
              limits::grid_points >= 100'000'000);

template <class Value>
void put(const Value& value) {
  std::cout << ' ' << value;
}
void put(const Number& number) { put(number.text()); }
void put(Evidence evidence) { put(name(evidence)); }
void put(const ComplexNumber& z) { put(z.re.text() + "," + z.im.text()); }
void put(const NumberMatrix& matrix) {
  for (int i = 0; i < matrix.rows(); ++i) {
    for (int j = 0; j < matrix.cols(); ++j) put(matrix(i, j));
  }
}
template <class Value>
void put(const std::vector<Value>& values) {
  for (const Value& value : values) put(value);
}
template <class Value>
void put(const std::optional<Value>& value) {
  value ? put(*value) : put("none");
}

template <class... Values>
void show(const char* label, const Values&... values) {
  std::cout << label << ':';
  (put(values), ...);
  std::cout << '\n';
}

const NumberFormat six = NumberFormat::decimal(6);
const Method two{.nodes = 2, .precond = "lu"};
const Method imex{.nodes = 2, .precond = "lu", .sweeps = 2, .explicit_precond = "ee"};

void use_numbers() {
  const NumberFormat wide = NumberFormat::named("float128");
  show("formats", wide.radix(), wide.digits(), wide.max_exponent(), wide.name(), six.name(),
       NumberFormat::binary(70).name(), NumberFormat::of<double>() == NumberFormat());
  show("numbers", Number(), Number(3), Number("5/12").as<double>(), Number::exactly(0.75),
       Number(std::string("1")) == Number(1));
  const NumberMatrix full({{1, 2}, {"1/2", 4}});
  show("matrix", full, full.row(1), full.diagonal(), full.is_diagonal(),
       NumberMatrix::from_diagonal({1, 2}));
}

void use_methods() {
  show("names", name(parse_node_type("CHEBY_1")), name(parse_quad_type("lobatto")),
       name(parse_update("quadrature")), name(node_types()[1]), name(quad_types()[0]));
  const CatalogEntry first = preconditioners()[0];
  show("catalogs", first.name, first.aliases[0], first.summary.empty(),
       runge_kutta_methods()[0].name, claim_quantities()[0]);
  const Method all{
      3,  NodeType::equid, QuadType::gauss,      "lu",          2, Update::quadrature, {}, {},
      "", std::nullopt,    WarmStart::power_law, Solver::proved};
  const MethodInfo info = describe(all);
  show("info", info.node_type, info.quad_type, info.precond, info.rk, info.nodes, info.sweeps,
       name(info.update), describe_table({}).sweeps);
  const auto thrown = [](const Method& method) -> std::string {
    try {
      coefficient_table(method);
    } catch (const NoSuchMethod&) {
      return "no such method";
    } catch (const LimitError&) {
      return "limit";
    } catch (const InputError&) {
      return "input";
    } catch (const SolverError&) {
      return "solver";
    } catch (const Error& error) {
      return error.what();
    }
    return "nothing";
  };
  show("errors", thrown({.nodes = 1, .quad_type = QuadType::lobatto}), thrown({.nodes = 1 << 20}),
       thrown({.precond = "?"}), thrown({.nodes = 2, .precond = "nilpotent:9,9"}));
}

void use_tables() {
  const CoefficientTable table =
      coefficient_table({.nodes = 2, .precond = "jumper"}, TableOptions{six, 1, 3, true});
  const LaterSweeps later = table.later_sweeps.value();
  show("table", table.method.nodes, table.nodes, table.weights, table.Q, table.S,
       table.end_interpolation, table.collocation_order, table.QDelta, table.SDelta, table.dtau,
       table.evidence, table.warnings, later.numerators, later.divisor_step, later.divisor_offset);
  const Coefficients<double> own =
      coefficients<double>({.custom_nodes = to_numbers(std::vector{0.25, 1.0}),
                            .custom_precond = {NumberMatrix::from_diagonal({"1/8", "1/2"})}},
                           0, 2);
  show("eigen", own.Q(0, 0), own.QDelta[0](1, 1), own.nodes[1], to_eigen<float>(table.Q)(1, 0));
  using Rule = sweep::Rule<double>;
  show("rules", Rule::from_library(coefficients<double>(two)).Q,
       Rule::from_library(coefficient_table(two)).QDelta);
  show("lagrange", interpolation_matrix({0, 1}, {"1/4"}, six),
       differentiation_matrix({0, 1, 2}, {1}, six, 2), integration_matrix({0, 1}, {2}, six, 1));
  const Vector<double> nodes = to_eigen<double>(Numbers{0, 1});
  const Matrix<double> values = interpolation_matrix<double>(nodes, nodes);
  show("lagrange in eigen", values(1, 1), differentiation_matrix<double>(nodes, nodes, 1)(0, 0),
       integration_matrix<double>(nodes, nodes, 0.0)(1, 0));
}

void use_analysis() {
  const Method flex{.nodes = 2, .precond = "min-sr-flex"};
  const SpectrumReport radii = spectrum(flex, SpectrumOptions{six, ComplexNumber{-1, 2}});
  const MatrixSpectrum stiff = radii.product.stiff.value();
  const RoundedSpectrum rounded = radii.rounded.value();
  show("spectrum", radii.method.sweeps, stiff.radius, stiff.nilpotent, stiff.nilpotency_index,
       stiff.eigenvalues, radii.sweeps[1].nonstiff.radius, rounded.rho_stiff,
       rounded.stiff_power_norm, rounded.max_power_norm, rounded.max_power, rounded.power_norms,
       radii.at.value().radius, radii.at.value().norm, radii.evidence, radii.value_evidence);

  int messages = 0;
  const ProgressListener listener([&](std::string_view) { ++messages; });
  const StabilityReport r = stability(flex, StabilityOptions{six, ComplexNumber{-1, 0}});
  show("stability", r.method.precond, r.a_stable, r.l_stable, r.evidence, r.witness,
       r.alpha_degrees, r.r_infinity, r.max_imaginary_axis, r.max_imaginary_axis_at,
       r.real_interval, r.imaginary_interval, r.numerator, r.denominator, r.exact_numerator,
       r.exact_denominator, r.poles, r.value, r.exact_value, r.value_evidence, messages > 0);

  const ButcherTableau heun{NumberMatrix({{0, 0}, {1, 0}}), {"1/2", "1/2"}, {0, 1}};
  const OrderReport p = order({.tableau = heun}, OrderOptions{six, Number(0)});
  show("order", p.method.rk, p.order, p.order_is_lower_bound, p.linear_order, p.stage_order,
       p.error_norm, p.tolerance, p.evidence);
  const TableauReport flat = butcher_tableau({.nodes = 2, .precond = "ie", .sweeps = 1}, six);
  show("tableau", flat.method.nodes, flat.tableau.A, flat.tableau.b, flat.tableau.c, flat.evidence);
  const ClaimReport c = verify(Claim{"mine", {.rk = "rk4"}, "imaginary_interval", "2.83"}, six);
  show("claim", c.method.rk, name(c.verdict), c.number, c.truth, c.evidence, c.reason.empty());
}

void use_regions() {
  const Method euler{.rk = "forward-euler"};
  const ContourReport circle =
      contour(euler, ContourOptions{Surface::stability, 1, Window{-3, 1, -2, 2}});
  const Curve& curve = circle.curves.at(0);
  show("contour", circle.method.rk, circle.window.re_min, circle.window.re_max,
       circle.window.im_min, circle.window.im_max, circle.curves.size(), curve.closed,
       std::abs(curve.points[0] + 1.0), circle.corner_is_above);
  const GridReport g = grid(euler, GridOptions{Surface::stability, Window{0, 1, 0, 2}, 2, 3});
  show("grid", g.method.rk, g.window.im_max, g.re, g.im, g.values);
}

void use_design_and_solve() {
  const DesignReport found =
      design({.nodes = 2}, DesignOptions{Requirements{true, true, Number(80), true, 2},
                                         std::nullopt, true, 1, 600, six});
  const Design best = found.best.value();
  show("design", found.method.precond == best.precond, best.QDelta.size(), best.a_stable,
       best.l_stable, best.alpha_degrees, best.max_imaginary_axis, best.stiff_nilpotent,
       best.order >= 2, best.error_norm.has_value(), best.evidence, best.objective,
       found.nearest_miss.has_value(), found.unmet.size(), found.timed_out, found.screened > 0,
       name(DesignObjective::rho_real));

  const ProblemInfo problem = problems()[0];
  const SolveReport report = solve({.nodes = 2}, {.problem = problem.name,
                                                  .steps = {10, 20},
                                                  .parameters = {{"lambda-re", -1}},
                                                  .threads = 1});
  const SolveRun& run = report.runs.at(1);
  show("solve", problem.summary.empty(), problem.parameters.at("lambda-im"), problem.steps[0],
       report.method.nodes, report.problem, run.steps, run.step_size, run.converged, run.reason,
       run.error.value().as<double>(), run.observed_order, run.newton, run.rhs, run.cost,
       run.seconds >= 0);
}

void use_extras() {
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
}

void use_imex_and_rounding() {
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
}

void use_convergence_and_nilpotent() {
  const Method from_zero{.nodes = 2, .precond = "lu", .start = InitialGuess::zero};
  const ConvergenceReport listed =
      convergence(from_zero, {.spectrum = {.points = {-1.0, {-2.0, 3.0}}},
                              .tolerance = "1e-6",
                              .measure = ConvergenceMeasure::residual});
  show("convergence", name(listed.method.start), listed.sweeps_needed, listed.evidence,
       listed.worst_z, listed.history.at(1), listed.solves_in_series, listed.distinct_solves);
  const OperatorMatrix upwind{.size = 2, .entries = {{0, 0, -1.0}, {1, 0, 1.0}, {1, 1, -1.0}}};
  const SpectrumShape range = numerical_range(upwind, 3);
  show("range", range.fills_hull, convergence(two, {.spectrum = range}).sweeps_needed);
  const DesignReport fewest =
      design({.nodes = 2}, {.minimize = DesignObjective::sweeps, .spectrum = range, .starts = 16});
  const DesignSweeps counts = fewest.best.value().sweeps.value();
  show("fewest", counts.convergence.sweeps_needed <= counts.min_sr_s, counts.lu);

  const NilpotentReport all = nilpotent({.nodes = 3}, {.format = six});
  show("nilpotent", all.solutions, all.real.size(), all.increasing_solutions, all.complete,
       all.real[0].diagonal, all.real[0].is_min_sr_s, all.real[0].max_rho_real, all.evidence);
}

}  // namespace

int main() {
  use_numbers();
  use_methods();
  use_tables();
  use_analysis();
  use_regions();
  use_design_and_solve();
  use_extras();
  use_imex_and_rounding();
  use_convergence_and_nilpotent();
}
