// The nilpotency of the method that rounded numbers stand for.
#include "sdckit/analysis/spectrum/spectrum_within_rounding.hpp"

#include "sdckit/method/nilpotent/nilpotent_diagonal.hpp"
#include "sdckit/support/phase.hpp"

namespace sdckit::detail {
namespace {

/// Whether rounding may explain each of the first `count` entries of the lists.
bool may_all_vanish(const RoundedInput& input, const std::vector<Reals>& lists, int count) {
  for (int i = 0; i < count; ++i) {
    if (!input.may_vanish(samples_at(lists, i))) return false;
  }
  return true;
}

/// One diagonal has as many entries as there are conditions, so that each condition may hold
/// somewhere within its rounding, and yet all of them nowhere.
bool may_hold_together(const RoundedInput& input) {
  const Scheme& centre = input.centre();
  if (!centre.collocation() || input.has_rounded_nodes() || !centre.has_equal_sweeps() ||
      !centre.sweep(1).q_delta().is_diagonal())
    return true;
  std::vector<Reals> diagonals;
  for (const Scheme& scheme : input.schemes())
    diagonals.push_back(scheme.sweep(1).q_delta().diagonal());
  Reals radii(centre.size());
  // No ball proves that an entry equals an exact one, so those get a radius far below the digits.
  const Rational least = Rational::power(2, -working_bits() / 2);
  for (int m = 0; m < centre.size(); ++m)
    radii[m] = input.allowance(samples_at(diagonals, m)) + least;
  return nilpotent_diagonal_near(centre.collocation(), diagonals[0], radii).has_value();
}

/// The index of nilpotency, from the images of one generic vector.
int index_of(const RoundedInput& input, const std::vector<Eigenproblem>& problems) {
  const int size = problems[0].matrix().rows();
  Reals start;
  for (long m = 0; m < size; ++m) start.emplace_back(Rational(m % 2 == 0 ? 97 : -89, 53 + m * m));
  std::vector<Reals> images(problems.size(), start);
  for (int index = 1; index < size; ++index) {
    for (int i = 0; i < length(problems); ++i) images[i] = problems[i].matrix() * images[i];
    if (may_all_vanish(input, images, size)) return index;
  }
  return size;
}

}  // namespace

std::optional<IntendedSpectrum> spectrum_within_rounding(const RoundedInput& input, Limit limit) {
  const Phase phase("the spectra within rounding");
  const int sweeps = input.centre().sweeps();
  return approx_decide(
      input.bits(spectrum_bits(input.centre(), {})),
      [&](Decider& decider) -> std::optional<IntendedSpectrum> {
        std::vector<Eigenproblem> problems;
        std::vector<Reals> polynomials;
        for (const Scheme& scheme : input.schemes()) {
          std::optional<Eigenproblem> problem = limit_product(scheme, limit, 1, sweeps);
          if (!problem) return std::nullopt;
          if (problem->known_index()) return IntendedSpectrum{0, problem->known_index()};
          polynomials.push_back(problem->polynomial());
          problems.push_back(std::move(*problem));
        }
        if (may_all_vanish(input, polynomials, length(polynomials[0]) - 1) &&
            (limit == Limit::nonstiff || may_hold_together(input)))
          return IntendedSpectrum{0, index_of(input, problems)};
        const Real radius = problems[0].radius(decider);
        return IntendedSpectrum{exact_value(decider.nearest(radius, NumberFormat::decimal(20)),
                                            NumberFormat::decimal(20)),
                                problems[0].nilpotency_index(decider)};
      });
}

}  // namespace sdckit::detail
