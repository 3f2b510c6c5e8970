#include <cmath>

#include "sdckit/claims.hpp"
#include "sdckit/method/named/tuned.hpp"
#include "sdckit/order.hpp"
#include "sdckit/solve.hpp"
#include "sdckit/stability.hpp"
#include "sdckit/table.hpp"
#include "support.hpp"

using namespace sdckit;
using namespace sdckit::test;
using detail::TunedSequence;

namespace {

Method method_of(const TunedSequence& entry, std::string_view precond) {
  return {.nodes = entry.nodes,
          .precond = std::string(precond),
          .sweeps = entry.sweeps,
          .explicit_precond = entry.name == "tuned" ? "" : "pic"};
}

void prove(const Method& method, const std::string& quantity, const std::string& claimed) {
  INFO(label(method), ": ", quantity, " ", claimed);
  const ClaimReport report = verify({"", method, quantity, claimed});
  CHECK((report.verdict == Verdict::holds && report.evidence == Evidence::proved));
}

/// A failure counts as an error of 1.
double error_of_run(const Method& method, const SolveOptions& options) {
  return approx(solve(method, options).runs.at(0).error.value_or(1));
}

}  // namespace

TEST_CASE("every tuned sequence has the properties that its search required") {
  constexpr int most_quick_nodes = 4;
  for (const TunedSequence& entry : detail::tuned_sequences()) {
    if (entry.nodes > most_quick_nodes && !is_full_run()) continue;
    const Method method = method_of(entry, entry.name);
    // MIN-SR-S gains one order a sweep, up to that of the collocation method.
    prove(method, "order", ">=" + std::to_string(std::min(entry.sweeps, 2 * entry.nodes - 1)));
    const std::string search(entry.search);
    if (entry.name == "tuned-imex") {
      prove(method, "explicit_radius",
            ">=" + detail::split(detail::split(search, '=').at(1), ' ')[0]);
      continue;
    }
    prove(method, "r_infinity", "<=0.5");
    if (search.find("a-stable") != std::string::npos) {
      prove(method, "a_stable", "true");
    } else {
      prove(method, "alpha_degrees", ">=89");
    }
  }
}

TEST_CASE("tuned beats MIN-SR-S on the stiff problems with either start, and fails on none") {
  for (const TunedSequence& entry : detail::tuned_sequences()) {
    if (entry.name != "tuned" || entry.nodes > 6) continue;
    for (const InitialGuess start : {InitialGuess::copy, InitialGuess::evaluate}) {
      INFO(label(method_of(entry, entry.name)), " ", name(start));
      double gain = 1;
      for (const auto& [problem, steps] : {std::pair("prothero-robinson", 10), std::pair("kaps", 4),
                                           std::pair("van-der-pol", 8), std::pair("heat", 5)}) {
        const SolveOptions options{.problem = problem, .steps = {steps}};
        const auto error_with = [&](const char* precond) {
          Method method = method_of(entry, precond);
          method.start = start;
          return error_of_run(method, options);
        };
        const double error = error_with("tuned");
        CHECK(error < 1);
        gain *= error_with("min-sr-s") / error;
      }
      CHECK(gain > 1);
    }
  }
}

TEST_CASE("tuned-imex reaches its radii") {
  for (const auto& [nodes, sweeps, radius] : {std::tuple(2, 3, ">=1.6"), std::tuple(3, 3, ">=1.6"),
                                              std::tuple(3, 4, ">=2"), std::tuple(4, 4, ">=2.5")}) {
    prove({.nodes = nodes, .precond = "tuned-imex", .sweeps = sweeps, .explicit_precond = "pic"},
          "explicit_radius", radius);
  }
}

TEST_CASE("tuned-imex is stable on acoustic advection where MIN-SR-S blows up") {
  const SolveOptions options{.problem = "acoustic-advection",
                             .steps = {720},
                             .parameters = {{"end-time", 100}, {"sound-speed", "0.75"}}};
  for (const int size : {3, 4}) {
    CHECK(solve({.nodes = size, .precond = "tuned-imex", .explicit_precond = "pic"}, options)
              .runs[0]
              .converged);
    CHECK_FALSE(solve({.nodes = size, .explicit_precond = "pic"}, options).runs[0].converged);
  }
}

TEST_CASE("the name or K chooses the sequence, and MIN-SR-S follows it") {
  const CoefficientTable by_name = coefficient_table({.precond = "TUNED_5"});
  CHECK((by_name.method.precond == "tuned-5" && by_name.method.sweeps == 5));
  CHECK(text(coefficient_table({.precond = "tuned", .sweeps = 5}).QDelta[4]) ==
        text(by_name.QDelta[4]));
  CHECK(describe({.precond = "tuned"}).precond == "tuned-4");
  CHECK(describe({.nodes = 3, .precond = "tuned-imex-4"}).sweeps == 4);
  CHECK(text(coefficient_table({.precond = "tuned-5", .sweeps = 7}, {.to_tolerance = true})
                 .QDelta[5]) == text(coefficient_table({}).QDelta[0]));
  CHECK_FALSE(stability({.precond = "tuned"}).within_rounding);
  CHECK(contains(error_of([] { describe({.precond = "iepar+tuned"}); }), "tuned-4"));
  CHECK(describe({.precond = "iepar+tuned-4", .sweeps = 5}).precond == "iepar+tuned-4");
}

TEST_CASE("a size that is lacking gets the command that would make it") {
  const auto message = [](const Method& method) {
    return error_of<NoSuchMethod>([&] { describe(method); });
  };
  CHECK(contains(message({.nodes = 9, .precond = "tuned"}),
                 "sdckit design -M 9 -K 9 --minimize stiff-error"));
  CHECK(contains(message({.quad_type = QuadType::lobatto, .precond = "tuned"}),
                 "--quad-type lobatto"));
  CHECK(contains(message({.precond = "tuned-imex-12"}), "-K 12 --explicit pic --maximize"));
}

TEST_CASE("with another K a table is refused exactly where the stability is lost") {
  const auto refusal = [](const Method& method) -> std::string {
    try {
      coefficient_table(method);
      return "";
    } catch (const NoSuchMethod& error) {
      return error.what();
    }
  };
  for (const auto& [nodes, name] : {std::pair(3, "tuned-2"), {4, "tuned-4"}, {5, "tuned-5"}}) {
    for (int sweeps = 1; sweeps <= 7; ++sweeps) {
      const Method method{.nodes = nodes, .precond = name, .sweeps = sweeps};
      INFO(label(method));
      const double alpha = approx(stability(method).alpha_degrees);
      CHECK(refusal(method).empty() == (alpha >= 89));
      CHECK(contains(refusal(method), "unstable on the negative real axis") == (alpha == 0));
    }
  }
  CHECK(contains(refusal({.nodes = 5, .precond = "tuned-5", .sweeps = 6}), "|R| reaches 4.44"));
  CHECK(contains(refusal({.nodes = 5, .precond = "tuned-5+lu", .sweeps = 6}), "tuned-5 is made"));
  CHECK(contains(refusal({.precond = "tuned", .update = Update::quadrature}), "last-node update"));
  CHECK(contains(
      refusal({.nodes = 3, .precond = "tuned-imex-4", .sweeps = 5, .explicit_precond = "pic"}),
      "|z_E| = 0.96, in place of 2"));
}

TEST_CASE("off the slow manifold, tuned is far behind lu") {
  const auto error = [](const char* precond) {
    const SolveReport report =
        solve({.precond = precond}, {.problem = "van-der-pol-transient", .steps = {8}});
    return approx(report.runs[0].error.value());
  };
  // From an independent implementation, to two digits.
  CHECK(error("tuned") == doctest::Approx(1.3e-4).epsilon(0.04).scale(0));
  CHECK(error("min-sr-s") == doctest::Approx(1.7e-4).epsilon(0.04).scale(0));
  CHECK(error("lu") == doctest::Approx(2.9e-8).epsilon(0.04).scale(0));
}
