// One real solution: its digits, and its name.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "sdckit/analysis/nilpotent/solutions.hpp"
#include "sdckit/error.hpp"
#include "sdckit/method/nilpotent/named_solutions.hpp"
#include "sdckit/number/parse.hpp"
#include "sdckit/support/words.hpp"

namespace sdckit::detail {

Reals refined(const SharedCollocation& collocation, const ProvedDiagonal& solution) {
  auto root = NilpotentDiagonal::search(collocation, approx(solution));
  Reals diagonal = root ? root->enclose() : Reals();
  const auto lies_within = [](const Real& inner, const Real& outer) {
    return arb_contains(outer.ball(), inner.ball()) != 0;
  };
  if (!std::ranges::equal(diagonal, solution, lies_within))
    throw SolverError("a real solution could not be refined, on " + collocation->label());
  diagonal.insert(diagonal.begin(), collocation->explicit_stages(), Real());
  return diagonal;
}

bool is_same_solution(const Reals& diagonal, const ProvedDiagonal& solution) {
  return std::equal(
      solution.rbegin(), solution.rend(), diagonal.rbegin(),
      [](const Real& a, const Real& b) { return arb_overlaps(a.ball(), b.ball()) != 0; });
}

std::string precond_for(const SharedCollocation& collocation, const ProvedDiagonal& solution) {
  const PrecisionScope precision(minor_bits);
  for (int digits = 5; digits <= 17; digits += 3) {
    Words texts(collocation->explicit_stages(), "0");
    for (const Real& entry : solution)
      texts.push_back(fmt::format("{:.{}g}", entry.approx(), digits));
    Reals guess;
    for (const std::string& text : texts) guess.emplace_back(parse_rational(text));
    try {
      if (is_same_solution(NearbySolution(collocation, guess).diagonal(), solution))
        return "nilpotent:" + join(texts, ",");
    } catch (const SolverError&) {
      continue;
    }
  }
  throw SolverError("no text leads to a real solution, on " + collocation->label());
}

}  // namespace sdckit::detail
