#include "sdckit/claims.hpp"

#include "sdckit/analysis/claims/statement.hpp"
#include "sdckit/analysis/imex/step_limit.hpp"

namespace sdckit {
namespace {

using namespace detail;
using Kind = Measurement::Kind;

constexpr int fewest_digits_that_explain = 6;

struct Outcome {
  Measurement measurement;
  int side = 0;
};

std::string plain_reason(const Outcome& outcome, const Quantity& quantity,
                         const Statement& statement) {
  if (quantity.type == Quantity::Type::truth)
    return outcome.side == 0 ? "it is as claimed" : "the opposite is true";
  if (outcome.side != 0) return outcome.side < 0 ? "the value is smaller" : "the value is larger";
  return statement.value() ? "it agrees to the printed digits" : "the bound is met";
}

/// Changes the verdict on a claim that fails as given, where rounding explains that or may do so.
void allow_for_rounding(ClaimReport& report, const Method& method, const Scheme& scheme,
                        const Quantity& quantity, const Statement& statement,
                        const Outcome& outcome) {
  // A program that runs these digits gets this value, so a bound that it misses is missed.
  if (quantity.type == Quantity::Type::real && statement.is_bound()) return;
  const Measurement& measurement = outcome.measurement;
  std::optional<std::string> reason;
  if (measurement.kind == Kind::finite) {
    reason = measurement.value.is_zero()
                 ? explained_by_noise(scheme, quantity, statement, report.evidence)
                 : explained_by_float_range(statement, measurement.value);
  }
  std::optional<RoundedInput> input = RoundedInput::of(method, scheme.info());
  // Short entries are as likely typed as rounded, and their rounding would explain nearly anything.
  if (input && !method.input_digits && !input->has_digits(fewest_digits_that_explain))
    input.reset();
  if (!reason && input && measurement.kind != Kind::absent)
    reason = explained_by_last_digits(method, quantity, statement, outcome.side);
  if (reason) {
    report.verdict = Verdict::within_rounding;
    report.reason = *reason;
    return;
  }
  const auto intended =
      input ? verdict_within_rounding(*input, scheme, quantity, statement) : std::nullopt;
  if (!intended) return;
  report.verdict = intended->verdict;
  report.reason = intended->reason;
  report.evidence = intended->verdict == Verdict::undecided
                        ? Evidence::undecided
                        : weaker(report.evidence, Evidence::numerical);
}

void judge(ClaimReport& report, const Claim& claim, const Scheme& scheme, const Quantity& quantity,
           const Statement& statement, const NumberFormat& format) {
  const Bits start = quantity.starting_bits(scheme, format);
  report.evidence = Evidence::proved;
  const Outcome outcome = decide(start, report.evidence, [&](Decider& decider) {
    Outcome found{statement.choose(quantity.measure(claim.method, scheme, decider), decider)};
    const Kind kind = found.measurement.kind;
    const Real& value = found.measurement.value;
    if (kind != Kind::absent) found.side = statement.side(found.measurement, decider);
    if (kind == Kind::infinite) report.number = "inf";
    if (kind == Kind::finite && quantity.type == Quantity::Type::truth) {
      report.truth = !value.is_zero();
    } else if (kind == Kind::finite) {
      report.number = quantity.type == Quantity::Type::count ? value.rational().text()
                                                             : decider.round_size(value, format);
    }
    return found;
  });
  const Measurement& measurement = outcome.measurement;
  report.verdict = outcome.side == 0 ? Verdict::holds : Verdict::refuted;
  report.reason = plain_reason(outcome, quantity, statement);
  if (measurement.kind == Kind::absent) {
    report.verdict = Verdict::refuted;
    report.reason = quantity.name + " does not exist for this method";
  } else if (measurement.kind == Kind::at_least && outcome.side <= 0 &&
             !(outcome.side == 0 && statement.is_unbounded())) {
    report.verdict = Verdict::undecided;
    report.evidence = Evidence::undecided;
    report.reason =
        "the order conditions are checked up to order 15, and as far as the digits of the input "
        "tell";
  }
  if (report.verdict == Verdict::holds) {
    report.reason =
        doubt_from_rounding(claim.method, scheme, quantity, statement).value_or(report.reason);
  }
  if (quantity.of_table && measurement.kind != Kind::absent)
    report.reason += ", for the table in " + format.name();
  if (report.verdict == Verdict::refuted)
    allow_for_rounding(report, claim.method, scheme, quantity, statement, outcome);
}

/// The value is known to lie between two numbers, which more digits bring closer.
void judge_enclosed(ClaimReport& report, const Scheme& scheme, const Quantity& quantity,
                    const Statement& statement, const Rational& growth) {
  const std::string with_growth =
      quantity.needs_imex
          ? ", with a growth of " + to_number(growth, NumberFormat::decimal(15)).text()
          : "";
  for (const int digits : {4, 6, 8}) {
    const Enclosure found = quantity.enclose(scheme, growth, digits);
    report.evidence = found.evidence;
    report.number = found.value;
    if (!found.value && found.evidence != Evidence::undecided) {
      report.verdict = Verdict::refuted;
      report.reason = quantity.name + " does not exist, since z_E = 0 already fails" + with_growth;
      return;
    }
    if (found.low.kind == Kind::absent) break;
    const auto [low, high] = decide_with_proof(128, [&](Decider& decider) {
      return std::pair(statement.side(found.low, decider), statement.side(found.high, decider));
    });
    if (low != high) continue;
    report.verdict = low == 0 ? Verdict::holds : Verdict::refuted;
    report.reason = plain_reason({{}, low}, quantity, statement) + with_growth;
    return;
  }
  report.evidence = Evidence::undecided;
  report.reason = "the value is not known closely enough" + with_growth;
}

/// For a value that is known only to lie between two ends.
void judge_between(ClaimReport& report, const Enclosure& found, const Quantity& quantity,
                   const Statement& statement) {
  if (quantity.type == Quantity::Type::truth) {
    report.truth = found.value != Number();
  } else {
    report.number = found.value;
  }
  report.evidence = found.evidence;
  const auto [low, high] = decide_with_proof(128, [&](Decider& decider) {
    if (found.low.kind == Kind::absent) return std::pair(1, 1);
    return std::pair(statement.side(found.low, decider), statement.side(found.high, decider));
  });
  report.verdict =
      low != high ? Verdict::undecided : (low == 0 ? Verdict::holds : Verdict::refuted);
  if (low != high) report.evidence = Evidence::undecided;
  const bool is_explained =
      !found.reason.empty() && (low != high || !found.value || found.value == Number("inf"));
  report.reason = is_explained ? found.reason : plain_reason({{}, low}, quantity, statement);
}

/// The user would take the verdict to depend on these.
void refuse_unused_settings(const Claim& claim, const Quantity& quantity) {
  const SpectrumShape& set = claim.convergence.spectrum;
  if (quantity.is_about_all_z && (set.degrees || set.largest || !set.points.empty())) {
    throw InputError(quantity.name +
                     " is about a whole axis or half-plane, and takes no spectrum; on yours, the "
                     "largest radius is the quantity rate");
  }
  if (quantity.source == Quantity::Source::order &&
      claim.convergence.tolerance != ConvergenceOptions().tolerance) {
    throw InputError(quantity.name +
                     " takes no tolerance; for rounded numbers, say how many digits are right "
                     "with --input-digits");
  }
}

}  // namespace

std::string name(Verdict verdict) {
  return std::vector<std::string>{"holds", "within-rounding", "refuted", "undecided"}.at(
      static_cast<int>(verdict));
}

ClaimReport verify(const Claim& claim, const NumberFormat& format) {
  Quantity quantity = find_quantity(claim.quantity);
  refuse_unused_settings(claim, quantity);
  if (quantity.of_table) {
    quantity.measure = [&](const Method&, const Scheme& own, Decider& decider) {
      return quantity.of_table(own, decider, format);
    };
  }
  const Statement statement(claim.claimed, quantity.type);
  const Scheme scheme = quantity.scheme(claim.method);
  ClaimReport report;
  report.method = scheme.info();
  try {
    if (quantity.of_report) {
      judge_between(report, quantity.of_report(claim), quantity, statement);
    } else if (quantity.measure) {
      judge(report, claim, scheme, quantity, statement, format);
    } else {
      judge_enclosed(report, scheme, quantity, statement, parse_growth(claim.growth));
    }
  } catch (const SolverError& error) {
    report.verdict = Verdict::undecided;
    report.evidence = Evidence::undecided;
    report.reason = error.what();
  }
  report.evidence = weaker(report.evidence, scheme.evidence());
  return report;
}

}  // namespace sdckit
