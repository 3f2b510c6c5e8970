// Uses the sweeper with a generated header and the shipped one.
#include <complex>
#include <iostream>
#include <sdckit/legendre_tables.hpp>
#include <sdckit/sweep/sweeper.hpp>

#include "imex.hpp"
#include "tables.hpp"

using namespace sdckit;

namespace {

template <class... Values>
void show(const char* label, const Values&... values) {
  std::cout << label << ':';
  ((std::cout << ' ' << values), ...);
  std::cout << '\n';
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
  show(label, u[0], count.rhs, count.solves, count.iterations, count.sweeps, sweeper.is_parallel());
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
  using Rule = sweep::Rule<double>;
  using Flex = sdc_tables::Table<3, sdc_tables::precond::min_sr_flex>;
  using Lu = sdc_tables::Table<2, sdc_tables::precond::lu, sdc_tables::QuadType::lobatto,
                               sdc_tables::NodeType::legendre>;
  using Imex = imex_tables::Table<2, imex_tables::precond::lu>;
  show("header", Flex::M, Flex::order, Flex::nodes[0], Flex::weights[0], Flex::end_interpolation[2],
       Flex::Q[0][1], Flex::S[1][1], Flex::dtau[0], Flex::is_diagonal, Flex::diagonal(9)[0],
       Flex::QDelta(2)[1][1], Flex::SDelta(2)[1][0], Lu::is_diagonal, Lu::QDelta(5)[1][1],
       sdc_tables::Collocation<2>::order, sdc_tables::sweeps_of<Flex>,
       sdc_tables::evidence_of<Flex>);
  const auto view = sdc_tables::find_table(3, "LEGENDRE", "RADAU-RIGHT", "MIN_SR_FLEX");
  show("view", view.M, view.sweeps(), view.at("dense")[1]);

  step_once("from a header", Rule::from_header<Flex>(5), {}, -1.0);
  step_once("with its own K", Rule::from_header<Flex>(), {}, -1.0);
  step_once("from a view", Rule::from_view(view, 5), {}, -1.0);
  step_once("from the shipped header",
            Rule::from_header<tables::Table<4, tables::precond::min_sr_s>>(4), {},
            std::complex(0.0, 1.0));
  step_once("from a tableau", Rule::from_butcher({{0, 0}, {1, 0}}, {0.5, 0.5}, {0, 1}), {}, -1.0);
  const Rule rule = Rule::from_header<Flex>(20);
  step_once("to a residual", rule,
            {sweep::Update::interpolation, sweep::Start::copy_slope, 1e-6, 2, 1}, -1.0);
  sweep::Options<double> options;
  options.start = sweep::Start::zero;
  options.stop = sweep::StopCriterion::on_increment;
  options.tolerance = 1e-6;
  step_once("to an increment", rule, options, -1.0);
  step_once("too few sweeps", Rule::from_header<Flex>(2), options, -1.0);
  step_once("by members", {rule.nodes, rule.weights, rule.end_interpolation, rule.Q, rule.QDelta},
            {}, -1.0);

  sweep::Options<double> backwards;
  backwards.threaded_size = 1;
  backwards.parallel_for = [](int count, const std::function<void(int)>& work) {
    while (count-- > 0) work(count);
  };
  const Rule pair = Rule::from_pair(Rule::from_butcher({{0, 0}, {0.5, 0.5}}, {0.5, 0.5}, {0, 1}),
                                    Rule::from_butcher({{0, 0}, {1, 0}}, {0.5, 0.5}, {0, 1}));
  for (const Rule& imex : {Rule::from_header<Imex>(2), pair}) {
    sweep::Sweeper<Split, double> sweeper(Split(), 1, imex, backwards);
    std::vector<double> u{1};
    sweeper.step(0, 0.1, u);
    show("IMEX", u[0], sweeper.counters().solves, sweeper.sweeps_used(), sweeper.stage(1)[0],
         sweeper.slope(1)[0], sweeper.explicit_slope(1)[0]);
  }
}
