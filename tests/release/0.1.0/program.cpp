// A program written against release 0.1.0. It uses every public function, every member of the
// public structs, the generated header and the sweeper. Positional initialisers pin the order of
// the members, and static_asserts the values of the enumerations.
#include <cmath>
#include <complex>
#include <iostream>
#include <sdckit/legendre_tables.hpp>
#include <sdckit/sdckit.hpp>
#include <sdckit/sweep/sweeper.hpp>

#include "tables.hpp"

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
static_assert(count_from_zero(sweep::Update::last_node, sweep::Update::quadrature,
                              sweep::Update::interpolation));
static_assert(count_from_zero(sweep::Start::copy_slope, sweep::Start::evaluate_at_nodes));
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
  const SolveReport report =
      solve({.nodes = 2},
            SolveOptions{problem.name, {10, 20}, {{"lambda-re", -1}}, {}, true, std::nullopt, 1});
  const SolveRun& run = report.runs.at(1);
  show("solve", problem.summary.empty(), problem.parameters.at("lambda-im"), problem.steps[0],
       report.method.nodes, report.problem, run.steps, run.step_size, run.converged, run.reason,
       run.error.value().as<double>(), run.observed_order, run.newton, run.rhs, run.cost,
       run.seconds >= 0);
}

template <class Scalar>
struct Decay {
  using State = std::vector<Scalar>;
  Scalar rate;
  void rhs(double /*t*/, const State& u, State& f) { f[0] = rate * u[0]; }
  sweep::SolveResult solve(double /*t*/, double alpha, const State& b, State& u) {
    u[0] = b[0] / (1.0 - alpha * rate);
    return {true, 1};
  }
};

template <class Scalar>
void step_once(const char* label, const sweep::Rule<double>& rule,
               const sweep::Options<double>& options, Scalar rate) {
  sweep::Sweeper<Decay<Scalar>, double, Scalar> sweeper({rate}, 1, rule, options);
  typename decltype(sweeper)::State u{1};
  try {
    sweeper.step(0, 0.5, u);
  } catch (const sweep::StepFailure&) {
    show("it failed");
  }
  const sweep::Counters count = sweeper.counters();
  show(label, u, count.rhs, count.solves, count.iterations, count.sweeps, sweeper.is_parallel());
}

void use_sweeper() {
  using Rule = sweep::Rule<double>;
  using Flex = sdc_tables::Table<3, sdc_tables::precond::min_sr_flex>;
  using Lu = sdc_tables::Table<2, sdc_tables::precond::lu, sdc_tables::QuadType::lobatto,
                               sdc_tables::NodeType::legendre>;
  show("header", Flex::M, Flex::order, Flex::nodes[0], Flex::weights[0], Flex::end_interpolation[2],
       Flex::Q[0][1], Flex::S[1][1], Flex::dtau[0], Flex::is_diagonal, Flex::diagonal(9)[0],
       Flex::QDelta(2)[1][1], Flex::SDelta(2)[1][0], Lu::is_diagonal, Lu::QDelta(5)[1][1],
       sdc_tables::Collocation<2>::order, sdc_tables::as_double::padding);
  step_once("from a header", Rule::from_header<Flex>(5), {}, -1.0);
  step_once("from the shipped header",
            Rule::from_header<tables::Table<4, tables::precond::min_sr_s>>(4), {},
            std::complex(0.0, 1.0));
  const Rule rule = Rule::from_library(coefficients<double>({.precond = "lu", .sweeps = 9}));
  step_once("from the library", rule,
            {sweep::Update::interpolation, sweep::Start::evaluate_at_nodes, 1e-6, 2, 1}, -1.0);
  step_once("too few sweeps", Rule::from_library(coefficient_table({})), {.tolerance = 1e-9}, -1.0);
  step_once("from a tableau", Rule::from_butcher({{0, 0}, {1, 0}}, {0.5, 0.5}, {0, 1}), {}, -1.0);
  step_once("by members", {rule.nodes, rule.weights, rule.end_interpolation, rule.Q, rule.QDelta},
            {}, -1.0);
}

}  // namespace

int main() try {
  use_numbers();
  use_methods();
  use_tables();
  use_analysis();
  use_regions();
  use_design_and_solve();
  use_sweeper();
} catch (const std::exception& failure) {
  std::cout << failure.what() << '\n';
  return 1;
}
