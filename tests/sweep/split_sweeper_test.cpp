#include "sdckit/stability.hpp"
#include "sdckit/sweep/sweeper.hpp"
#include "support.hpp"
#include "sweep/rule_of.hpp"

using namespace sdckit::sweep;
using namespace sdckit::test;
using sdckit::Method;

namespace {

using Complex = std::complex<double>;
using State = std::vector<Complex>;

struct ExplicitPart {
  Complex lambda_explicit;
  void rhs_explicit(double t, const State& u, State& f) const {
    for (std::size_t i = 0; i < u.size(); ++i)
      f[i] = lambda_explicit * (u[i] + t * static_cast<double>(i));
  }
};

struct ImplicitPart {
  Complex lambda;
  void rhs(double /*t*/, const State& u, State& f) const {
    for (std::size_t i = 0; i < u.size(); ++i) f[i] = lambda * u[i];
  }
  SolveResult solve(double /*t*/, double alpha, const State& b, State& u) const {
    for (std::size_t i = 0; i < u.size(); ++i) u[i] = b[i] / (1.0 - alpha * lambda);
    return {true, 0};
  }
};

struct Split : ImplicitPart, ExplicitPart {};

struct WithoutSolve {
  Complex lambda;
  void rhs(double t, const State& u, State& f) const { ExplicitPart{lambda}.rhs_explicit(t, u, f); }
};

/// Cannot be copied or moved, and keeps the alpha of each sweep as one would keep its factors.
struct Factorising : ImplicitPart {
  explicit Factorising(int own_node) : ImplicitPart{-2}, node(own_node) {}
  Factorising(const Factorising&) = delete;
  Factorising& operator=(const Factorising&) = delete;

  SolveResult solve(double t, double alpha, const State& b, State& u, Place place) {
    const double kept = alphas.try_emplace(place.sweep, alpha).first->second;
    return {ImplicitPart::solve(t, kept, b, u).converged && place.node == node, 0};
  }

  int node;
  std::map<int, double> alphas;
};

template <class Problem, class Given = Problem>
State after_steps(const Given& problem, const Method& method, std::size_t size = 3,
                  int threads = 1) {
  Sweeper<Problem, double, Complex> sweeper(problem, size, rule_of(method), {.threads = threads});
  State u(size, 1);
  for (int step = 0; step < 3; ++step) sweeper.step(0.1 * step, 0.1, u);
  return u;
}

}  // namespace

TEST_CASE("one step on the split Dahlquist problem is R(z_I, z_E)") {
  std::vector<Method> methods{
      {.rk = "ars222"}, {.rk = "ars443"}, {.rk = "ark324"}, {.rk = "ark436"}};
  for (const sdckit::QuadType quad_type : sdckit::quad_types()) {
    for (const char* precond : {"lu", "iepar+min-sr-s"}) {
      for (const char* other : {"pic", "ee", "pic+soe"})
        methods.push_back(
            {.nodes = 3, .quad_type = quad_type, .precond = precond, .explicit_precond = other});
    }
  }
  for (const Method& method : methods) {
    INFO(label(method));
    Sweeper<Split, double, Complex> sweeper({{{-1.5, 2.5}}, {{-0.25, 1}}}, 1, rule_of(method));
    State u{1};
    sweeper.step(0, 0.5, u);
    const auto [re, im] =
        sdckit::stability(method, {.at = sdckit::ComplexNumber{"-0.75", "1.25"},
                                   .explicit_at = sdckit::ComplexNumber{"-0.125", "0.5"}})
            .value.value();
    CHECK(std::abs(u[0] - Complex(approx(re), approx(im))) < 1e-13);
  }
}

TEST_CASE("with one part zero or absent, the steps are those of the other") {
  const Method both{.precond = "lu", .explicit_precond = "ee"};
  const State implicit_alone = after_steps<ImplicitPart>({-2}, {.precond = "lu"});
  CHECK(after_steps<Split>({{-2}, {0}}, both) == implicit_alone);
  CHECK(after_steps<ImplicitPart>({-2}, both) == implicit_alone);
  const State explicit_alone = after_steps<WithoutSolve>({-2}, {.precond = "ee"});
  CHECK(after_steps<Split>({{0}, {-2}}, both) == explicit_alone);
  CHECK(after_steps<ExplicitPart>({-2}, both) == explicit_alone);
}

TEST_CASE("a parallel IMEX sweep is the same on any number of threads") {
  const Method method{.nodes = 5, .explicit_precond = "pic"};
  const Split problem{{-3}, {{0, 1}}};
  for (const int threads : {2, 3, 7})
    CHECK(after_steps<Split>(problem, method, 300, threads) ==
          after_steps<Split>(problem, method, 300));
  CHECK(Sweeper<Split, double, Complex>(problem, 1, rule_of(method)).is_parallel());
  CHECK_FALSE(Sweeper<Split, double, Complex>(problem, 1, rule_of({.explicit_precond = "ee"}))
                  .is_parallel());
}

TEST_CASE("the user's own loop takes the place of OpenMP's") {
  const Method method{.nodes = 5, .explicit_precond = "pic"};
  const Split problem{{-3}, {{0, 1}}};
  int loops = 0;
  const auto backwards = [&](int count, const std::function<void(int)>& work) {
    ++loops;
    while (count-- > 0) work(count);
  };
  Sweeper<Split, double, Complex> sweeper(problem, 300, rule_of(method),
                                          {.parallel_for = backwards});
  State u(300, 1);
  for (int step = 0; step < 3; ++step) sweeper.step(0.1 * step, 0.1, u);
  CHECK(u == after_steps<Split>(problem, method, 300));
  CHECK(loops >= 3 * 5);
}

TEST_CASE("a factory makes problems that cannot be copied, and solve learns its place") {
  const Method method{.precond = "min-sr-flex"};
  CHECK(after_steps<Factorising>([](int node) { return Factorising(node); }, method) ==
        after_steps<ImplicitPart>({-2}, method));
}

TEST_CASE("a rule that does not fit the problem is refused") {
  const auto fault = [](auto problem, const Rule<double>& rule) {
    return error_of<std::invalid_argument>(
        [&] { Sweeper<decltype(problem), double, Complex>(problem, 1, rule); });
  };
  CHECK(contains(fault(WithoutSolve{}, rule_of({})), "needs solve"));
  CHECK(contains(fault(Split{}, rule_of({})), "no explicit part"));
  CHECK(contains(fault(Split{}, Rule<double>::from_pair(rule_of({}), rule_of({}))), "strictly"));
  CHECK(contains(
      fault(Split{}, Rule<double>::from_pair(rule_of({}), rule_of({.nodes = 2, .precond = "ee"}))),
      "sizes"));
}

TEST_CASE("the residual and the last change can be read after a step") {
  // With one node, each sweep gives U′ = (1 + z_E·U)/(1 − z_I): from 1 to 1/4, and to 7/16.
  for (const auto& [sweeps, change, residual] :
       {std::tuple(1, 0.75, 0.375), std::tuple(2, 0.1875, 0.09375)}) {
    Sweeper<Split, double, Complex> sweeper(
        {{-1}, {-0.5}}, 1,
        rule_of({.nodes = 1, .precond = "ie", .sweeps = sweeps, .explicit_precond = "pic"}));
    CHECK(contains(error_of<std::logic_error>([&] { sweeper.residual(); }), "no sweep"));
    State u{1};
    sweeper.step(0, 1, u);
    CHECK((sweeper.last_change() == change && sweeper.residual() == residual));
    CHECK(sweeper.counters().rhs_explicit == sweeps + 1);
  }
}
