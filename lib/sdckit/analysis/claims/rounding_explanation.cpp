// The ways in which rounding can explain a claim that fails as it is given.
#include "sdckit/analysis/claims/statement.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "sdckit/method/nilpotent/nilpotent_diagonal.hpp"
#include "sdckit/number/parse.hpp"
#include "sdckit/optimise/optimise.hpp"
#include "sdckit/support/phase.hpp"

namespace sdckit::detail {
namespace {

using Diagonal = std::vector<Rational>;

/// The entries of the one "diag:" that all sweeps use, however often it is listed. Else empty.
Words printed_diagonal(const Scheme& scheme) {
  const std::vector<PrecondTerm>& terms = scheme.preconditioner().parsed.terms;
  if (terms.empty() || terms[0].takes != PrecondArgument::diagonals || !scheme.has_equal_sweeps())
    return {};
  return split(split(terms[0].numbers, ';')[0], ',');
}

/// The value for the centre, with the allowance as its radius.
Measurement spread(const RoundedInput& input, const Quantity& quantity) {
  return approx_decide(
      input.bits(quantity.starting_bits(input.centre(), {})), [&](Decider& decider) {
        Samples samples;
        for (const Scheme& scheme : input.schemes()) {
          const Measurement sample = quantity.measure({}, scheme, decider);
          if (sample.kind != Measurement::Kind::finite) return Measurement();
          samples.push_back(exact_value(
              decider.nearest(sample.value, NumberFormat::binary(static_cast<int>(input.bits(20)))),
              NumberFormat::binary(2)));
        }
        const Real allowance = input.allowance(samples);
        // Large changes are far from linear, so a stable value among them need not be attained.
        if (quantity.source == Quantity::Source::stability &&
            is_beyond_first_order(allowance, samples[0])) {
          return Measurement{.kind = Measurement::Kind::finite,
                             .value = samples[0] + allowance,
                             .is_undecided = true};
        }
        return Measurement{Measurement::Kind::finite, widened(samples[0], allowance)};
      });
}

class PrintedDiagonal {
 public:
  PrintedDiagonal(Method method, const Words& entries, const Quantity& quantity,
                  const Statement& statement)
      : method_(std::move(method)), quantity_(quantity), statement_(statement) {
    const PrintedDigits printed =
        printed_digits({entries.begin(), entries.end()}, method_.input_digits);
    for (const std::string& entry : entries) {
      centre_.push_back(parse_rational(entry));
      units_.push_back(printed.radius_of(entry));
    }
  }

  /// A diagonal in the box that is proved to make K_S nilpotent, to the working precision.
  std::optional<Diagonal> nilpotent_point() const {
    const auto root =
        nilpotent_diagonal_near(quantity_.scheme(method_).collocation(),
                                {centre_.begin(), centre_.end()}, {units_.begin(), units_.end()});
    if (!root) return std::nullopt;
    Diagonal point;
    for (const Real& entry : *root) point.push_back(entry.midpoint());
    return point;
  }

  /// A diagonal in the box whose value is no longer on `side` of the statement.
  std::optional<Diagonal> point_beyond(int side) const {
    std::optional<Diagonal> found;
    const Objective push = [&](const std::vector<double>& angles) {
      Diagonal point = centre_;
      for (int i = 0; i < length(point); ++i) {
        point[i] =
            point[i] + units_[i] * Rational(std::lround(std::sin(angles[i]) * 0x1p40), 1L << 40);
      }
      const std::optional<Probe> probe = found ? std::nullopt : measure(point);
      if (probe && probe->side != side) found = point;
      return probe ? side * probe->value : HUGE_VAL;
    };
    // The cost of a value grows as M⁴, and the stability quantities cost more still.
    const int size = length(centre_);
    const bool is_cheap = size <= 8 && quantity_.source == Quantity::Source::spectrum;
    std::vector<double> angles(size);
    for (int restart = 0; restart < (is_cheap ? 3 : 1) && !found; ++restart) {
      angles = approx_minimum(push, angles, {0.7, is_cheap ? 100 * size : 500 / size + size, 1e-9})
                   .point;
    }
    return found;
  }

  /// Bisects between the printed diagonal, on `side`, and `far`; the value is continuous.
  std::optional<Diagonal> attain(Diagonal far, int side) const {
    Diagonal near = centre_;
    Diagonal point = far;
    for (int step = 0; step < 300; ++step) {
      const std::optional<Probe> probe = measure(point);
      if (!probe || (step == 0 && probe->side == side)) return std::nullopt;
      if (probe->side == 0) return point;
      (probe->side == side ? near : far) = point;
      for (int i = 0; i < length(point); ++i) point[i] = (near[i] + far[i]) / 2;
    }
    return std::nullopt;
  }

  /// With the fewest digits that keep it in the box and the statement true.
  std::optional<std::string> shortest_text(const Diagonal& point) const {
    for (int digits = 2; digits < 200; digits += 1 + digits / 8) {
      Words texts;
      Diagonal rounded;
      bool inside = true;
      for (int i = 0; i < length(point); ++i) {
        texts.push_back(units_[i].sign() == 0
                            ? point[i].text()
                            : to_number(point[i], NumberFormat::decimal(digits)).text());
        rounded.push_back(parse_rational(texts.back()));
        inside = inside && abs(rounded[i] - centre_[i]) <= units_[i];
      }
      const std::optional<Probe> probe = inside ? measure(rounded) : std::nullopt;
      if (probe && probe->side == 0) return "diag:" + join(texts, ",");
    }
    return std::nullopt;
  }

 private:
  struct Probe {
    int side;
    double value;
  };

  /// `nullopt` when the value is not finite, or its side is not proved.
  std::optional<Probe> measure(const Diagonal& diagonal) const {
    Words entries;
    for (const Rational& entry : diagonal) entries.push_back(entry.text());
    Method method = method_;
    method.precond = "diag:" + join(entries, ",");
    try {
      const Scheme scheme = quantity_.scheme(method);
      return decide_with_proof(
          quantity_.starting_bits(scheme, {}), [&](Decider& decider) -> std::optional<Probe> {
            const Measurement measurement = quantity_.measure(method, scheme, decider);
            if (measurement.kind != Measurement::Kind::finite) return std::nullopt;
            return Probe{statement_.side(measurement, decider), measurement.value.approx()};
          });
    } catch (const Error&) {
      return std::nullopt;
    }
  }

  Method method_;
  const Quantity& quantity_;
  const Statement& statement_;
  Diagonal centre_;
  Diagonal units_;
};

}  // namespace

std::optional<std::string> explained_by_noise(const Scheme& scheme, const Quantity& quantity,
                                              const Statement& statement, Evidence& evidence) {
  if (quantity.type != Quantity::Type::real || !statement.value()) return std::nullopt;
  // A perturbation ε moves the eigenvalues of a matrix of nilpotency index n by ε^(1/n). Allow
  // 10⁴ times the rounding error, or as much more than the correctly rounded table shows.
  const double limit = decide(quantity.starting_bits(scheme, {}), evidence, [&](Decider& decider) {
    if (!quantity.radius_of) return 1e4 * 0x1p-52;
    const double root = 1.0 / limit_product(scheme, *quantity.radius_of, 1, scheme.sweeps())
                                  .value()
                                  .nilpotency_index(decider)
                                  .value();
    auto rounded = rounded_product(scheme, *quantity.radius_of, decider, {});
    const double seen = decider.round(rounded ? rounded->radius(decider) : Real(), {}).as<double>();
    return std::pow(1e4, root) * std::max(std::pow(0x1p-52, root), seen);
  });
  if (statement.value()->sign() < 0 || statement.value()->approx() > limit) return std::nullopt;
  return fmt::format("the exact value is 0, and double-precision noise reaches {:.1e}", limit);
}

std::optional<std::string> explained_by_float_range(const Statement& statement, const Real& value) {
  using Limits = std::numeric_limits<float>;
  if (statement.is_infinite() && (value - Rational::from_double(Limits::max())).sign() == 1)
    return "the value is finite, but it overflows float";
  if (statement.value() == Rational() && value.sign() == 1 &&
      (Rational::from_double(Limits::denorm_min()) / 2 - value).sign() == 1)
    return "the value is not 0, but it underflows float";
  return std::nullopt;
}

std::optional<std::string> explained_by_last_digits(const Method& method, const Quantity& quantity,
                                                    const Statement& statement, int side) {
  const Scheme scheme = quantity.scheme(method);
  const Words entries = printed_diagonal(scheme);
  // The norms of a rounded table depend on how its sweeps are listed.
  if (entries.empty() || (quantity.of_table && !scheme.repeats(2))) return std::nullopt;
  const Phase phase("searching near the printed diagonal");
  Method with_sweeps = method;
  with_sweeps.sweeps = scheme.sweeps();
  const PrintedDiagonal printed(with_sweeps, entries, quantity, statement);
  std::optional<Diagonal> nilpotent;
  const bool wants_nilpotent = quantity.name == "stiff_nilpotent" && side < 0;
  if (wants_nilpotent || (quantity.radius_of == Limit::stiff && side > 0)) {
    const PrecisionScope precision(128 + 4L * length(join(entries, ",")) / scheme.size() +
                                   20L * scheme.size());
    nilpotent = printed.nilpotent_point();
    const auto holds_for_zero = [&](Decider& decider) {
      return statement.side({Measurement::Kind::finite}, decider) == 0;
    };
    if (nilpotent && (wants_nilpotent || decide_with_proof(working_bits(), holds_for_zero)))
      return "a diagonal within the rounding of the entries makes K_S nilpotent";
  }
  if (quantity.type != Quantity::Type::real) return std::nullopt;
  std::optional<Diagonal> point = nilpotent ? nilpotent : printed.point_beyond(side);
  if (point) point = printed.attain(*point, side);
  const std::optional<std::string> text = point ? printed.shortest_text(*point) : std::nullopt;
  if (!text) return std::nullopt;
  return "it holds within the rounding of the entries, for " + *text;
}

std::optional<IntendedVerdict> verdict_within_rounding(const RoundedInput& input,
                                                       const Scheme& scheme,
                                                       const Quantity& quantity,
                                                       const Statement& statement) {
  // For one diagonal, explained_by_last_digits() has searched the box itself.
  const bool was_searched = !printed_diagonal(scheme).empty() && !input.has_rounded_nodes();
  Measurement intended = quantity.intended ? quantity.intended(input) : Measurement();
  if (!statement.is_possible(intended) && quantity.is_continuous && !was_searched)
    intended = spread(input, quantity);
  if (!statement.is_possible(intended)) return std::nullopt;
  if (!intended.is_undecided)
    return IntendedVerdict{Verdict::within_rounding, "it holds given that " + input.assumed()};
  return IntendedVerdict{Verdict::undecided, "it fails as given, but " + input.assumed() +
                                                 ", and more digits are needed to tell"};
}

std::optional<std::string> doubt_from_rounding(const Method& method, const Scheme& scheme,
                                               const Quantity& quantity,
                                               const Statement& statement) {
  if (quantity.type == Quantity::Type::real || !quantity.intended) return std::nullopt;
  const std::optional<RoundedInput> input = RoundedInput::of(method, scheme.info());
  if (!input) return std::nullopt;
  const Measurement intended = quantity.intended(*input);
  if (intended.is_undecided) {
    return "it holds for the digits as given, but " + input->assumed() +
           ", and more digits are needed to tell";
  }
  if (statement.is_possible(intended)) return std::nullopt;
  return "it holds for the digits as given, but not given that " + input->assumed();
}

}  // namespace sdckit::detail
