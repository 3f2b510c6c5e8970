#include "sdckit/analysis/eigenvalues.hpp"

#include <algorithm>
#include <tuple>

#include "sdckit/number/polynomial.hpp"
#include "sdckit/number/roots/roots.hpp"

namespace sdckit::detail {
namespace {

bool is_proved_nonzero(const Real& value) { return value.sign().value_or(0) != 0; }

}  // namespace

bool all_zero(const Reals& values, Decider& decider) {
  if (std::ranges::any_of(values, is_proved_nonzero)) return false;
  for (const Real& value : values) decider.assume_zero(value);
  return true;
}

Eigenproblem Eigenproblem::nilpotent(int size, int index) {
  Eigenproblem problem(RealMatrix(size, size));
  problem.known_index_ = index;
  return problem;
}

bool Eigenproblem::is_triangular() const {
  return matrix_.is_lower_triangular() || matrix_.is_upper_triangular();
}

const Reals& Eigenproblem::polynomial() {
  const PrecisionScope scope(working_bits(), exactness_);
  if (!polynomial_) {
    polynomial_ = characteristic_polynomial(matrix_);
    std::fill_n(polynomial_->begin(), known_zeros_, Real());
  }
  return *polynomial_;
}

const Complexes& Eigenproblem::roots() {
  if (!roots_ && is_triangular()) {
    roots_.emplace();
    for (const Real& entry : matrix_.diagonal()) roots_->push_back({entry});
  }
  if (!roots_) roots_ = enclose_roots(polynomial());
  return *roots_;
}

bool Eigenproblem::is_nilpotent(Decider& decider) {
  if (is_triangular()) return all_zero(matrix_.diagonal(), decider);
  return all_zero({polynomial().begin(), polynomial().end() - 1}, decider);
}

std::optional<int> Eigenproblem::nilpotency_index(Decider& decider) {
  if (known_index_ || !is_nilpotent(decider)) return known_index_;
  const PrecisionScope scope(working_bits(), exactness_);
  // Most often the index is the size, which one vector shows in O(n³).
  const int size = matrix_.rows();
  Reals image(size, 1);
  for (int power = 1; power < size; ++power) image = matrix_ * image;
  if (std::ranges::any_of(image, is_proved_nonzero)) return size;
  int index = 1;
  for (RealMatrix power = matrix_; index < size && !all_zero(power.entries(), decider); ++index)
    power = matrix_ * power;
  return index;
}

Real Eigenproblem::radius(Decider& decider) {
  return is_nilpotent(decider) ? Real() : largest_modulus(roots());
}

Complexes Eigenproblem::eigenvalues(Decider& decider) {
  if (is_triangular() || polynomial().front().sign()) return roots();
  Reals reduced = polynomial();
  for (int k = 0; decider.is_zero(reduced[k]); ++k) reduced[k] = 0;
  return enclose_roots(reduced);
}

std::vector<ComplexNumber> round_sorted(const Complexes& values, Decider& decider,
                                        const NumberFormat& format) {
  using Key = std::tuple<Rational, Rational, Rational>;
  std::vector<Key> keys;
  for (const Complex& value : values) {
    const Rational re = exact_value(decider.nearest(value.re, format), format);
    const Rational im = exact_value(decider.nearest(value.im, format), format);
    keys.emplace_back(re * re + im * im, re, im);
  }
  std::sort(keys.rbegin(), keys.rend());
  std::vector<ComplexNumber> rounded;
  rounded.reserve(keys.size());
  for (const auto& [size, re, im] : keys)
    rounded.push_back({to_number(re, format), to_number(im, format)});
  return rounded;
}

}  // namespace sdckit::detail
