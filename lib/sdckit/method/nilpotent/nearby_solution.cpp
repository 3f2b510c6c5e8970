// Any real solution of the determinant system of MIN-SR-S, named by its first few digits.
#include "sdckit/method/nilpotent/named_solutions.hpp"

#include <algorithm>
#include <cmath>

#include "sdckit/error.hpp"

namespace sdckit::detail {

NearbySolution::NearbySolution(SharedCollocation collocation, const Reals& guess)
    : collocation_(std::move(collocation)),
      start_(approx(Reals(guess.begin() + collocation_->explicit_stages(), guess.end()))) {
  if (collocation_->explicit_stages() > 0 && !guess[0].is_zero())
    throw InputError("with a node at 0, a nilpotent diagonal starts with 0");
}

Reals NearbySolution::diagonal() {
  if (!root_) root_ = NilpotentDiagonal::search(collocation_, start_);
  const auto is_near = [](double a, double b) { return std::abs(a / b - 1) <= 0.1; };
  if (!root_ || !std::ranges::equal(root_->approx_diagonal(), start_, is_near)) {
    throw SolverError("found no diagonal with a nilpotent K_S within 10% of the one given, on " +
                      collocation_->label());
  }
  Reals diagonal = root_->enclose();
  diagonal.insert(diagonal.begin(), collocation_->explicit_stages(), Real());
  return diagonal;
}

}  // namespace sdckit::detail
