#include "sdckit/analysis/field_list.hpp"
#include "sdckit/analysis/spectrum/spectrum_within_rounding.hpp"
#include "sdckit/analysis/spectrum/worst_radius.hpp"

namespace sdckit::detail {
namespace {

/// Of the product of K_S or of K_NS over the sweeps.
Fields matrix_fields(const MatrixSpectrum& spectrum, Limit limit, const std::string& word) {
  using Intended = const IntendedSpectrum&;
  const auto quantity = [=](Measurement (*read)(Eigenproblem&, Decider&),
                            Measurement (*read_intended)(Intended)) {
    return Quantity{.measure =
                        [=](const Method&, const Scheme& scheme, Decider& decider) {
                          auto problem = limit_product(scheme, limit, 1, scheme.sweeps());
                          return problem ? read(*problem, decider) : Measurement();
                        },
                    .intended =
                        [=](const RoundedInput& input) {
                          const std::optional<IntendedSpectrum> intended =
                              spectrum_within_rounding(input, limit);
                          return intended ? read_intended(*intended) : Measurement();
                        }};
  };
  Quantity radius = quantity([](Eigenproblem& p, Decider& d) { return measured(p.radius(d)); },
                             [](Intended m) { return measured(m.radius); });
  radius.radius_of = limit;
  radius.is_continuous = true;
  return {
      {"rho_" + word, spectrum.radius,
       limit == Limit::stiff ? "The spectral radius of the product of the K_S"
                             : "The spectral radius of the product of the K_NS",
       radius},
      {word + "_nilpotent", spectrum.nilpotent, "Whether that product is nilpotent",
       quantity([](Eigenproblem& p, Decider& d) { return measured_truth(p.is_nilpotent(d)); },
                [](Intended m) { return measured_truth(m.index.has_value()); })},
      {word + "_index", spectrum.nilpotency_index, "Its smallest power that is zero",
       quantity([](Eigenproblem& p, Decider& d) { return measured_if_any(p.nilpotency_index(d)); },
                [](Intended m) { return measured_if_any(m.index); })}};
}

Fields limit_fields(const LimitSpectra& spectra, bool has_eigenvalues) {
  const MatrixSpectrum stiff = spectra.stiff.value_or(MatrixSpectrum());
  Fields fields =
      null_unless(spectra.stiff.has_value(), matrix_fields(stiff, Limit::stiff, "stiff")) +
      matrix_fields(spectra.nonstiff, Limit::nonstiff, "nonstiff");
  if (!has_eigenvalues) return fields;
  return fields +
         null_unless(spectra.stiff.has_value(), {{"stiff_eigenvalues", stiff.eigenvalues,
                                                  "Of the product of the K_S, as rows [re, im]"}}) +
         Fields{
             {"nonstiff_eigenvalues", spectra.nonstiff.eigenvalues, "Of the product of the K_NS"}};
}

Measurement rounded_radius(const Scheme& scheme, Decider& decider, const NumberFormat& format) {
  auto problem = rounded_product(scheme, Limit::stiff, decider, format);
  return problem ? measured(problem->radius(decider)) : Measurement();
}

Quantity power_norm(bool is_largest) {
  return {.of_table = [=](const Scheme& scheme, Decider& decider, const NumberFormat& format) {
    Measurement result;
    for (const Real& norm : rounded_power_norms(scheme, decider, format))
      result = measured(is_largest ? max(result.value, norm) : norm);
    return result;
  }};
}

Fields rounded_fields(const RoundedSpectrum& table) {
  return {
      {"rho_stiff", table.rho_stiff, "rho_stiff of the rounded table",
       Quantity{.of_table = rounded_radius}},
      {"stiff_power_norm", table.stiff_power_norm,
       "The largest row sum of K_S^M, or of the product if the sweeps differ", power_norm(false)},
      {"max_power_norm", table.max_power_norm, "The largest of power_norms", power_norm(true)},
      {"max_power", table.max_power, "The sweep after which it occurs"},
      {"power_norms", table.power_norms, "That norm after each sweep"}};
}

Quantity largest_radius(Axis axis) {
  const auto enclose = [=](const Scheme& scheme, const Rational&, int digits) {
    const Supremum found = worst_radius(scheme, axis, digits + 2);
    if (found.value == Number("inf"))
      return Enclosure{found.value, measured_size({}), measured_size({}), found.evidence};
    return Enclosure{found.value, measured(found.low), measured(found.high), found.evidence};
  };
  return {.enclose = enclose, .is_about_all_z = true};
}

Measurement a_convergence(const Method&, const Scheme& scheme, Decider& decider) {
  Evidence evidence = Evidence::proved;
  const bool converges = is_a_convergent(scheme, evidence);
  decider.rely_on(evidence);
  return measured_truth(converges);
}

Fields worst_fields(const WorstRadii& worst) {
  return {
      {"max_rho_imaginary", worst.imaginary,
       "With --worst: the largest radius on the imaginary axis", largest_radius(Axis::imaginary)},
      {"max_rho_imaginary_at", worst.imaginary_at, "The Im z where it is attained"},
      {"max_rho_real", worst.real, "The largest on the negative real axis",
       largest_radius(Axis::negative_real)},
      {"max_rho_real_at", worst.real_at, "The Re z where it is attained"},
      {"a_convergent", worst.a_convergent, "Whether the radius is below 1 on the left half-plane",
       Quantity{.measure = a_convergence, .is_about_all_z = true}},
      {"worst_evidence", worst.evidence, "The evidence of all results of --worst"}};
}

}  // namespace

Fields fields_of(const SpectrumReport& report) {
  const std::string singular = "K_S does not exist: Q_Delta is singular, as in an explicit sweep";
  const IterationAtPoint at = report.at.value_or(IterationAtPoint());
  const SpectrumWithinRounding intended = report.within_rounding.value_or(SpectrumWithinRounding());
  int sweep = 0;
  const auto sweep_fields = [&](const LimitSpectra& spectra) {
    return Fields{{"sweep", ++sweep, "Counted from 1"}} + limit_fields(spectra, true);
  };
  return method_fields(report.method) + limit_fields(report.product, true) +
         null_unless(!report.product.stiff,
                     {{"note", singular, "Why K_S does not exist, and its keys are null"}}) +
         Fields{{"evidence", report.evidence, "For the radii, nilpotency and indices"},
                {"value_evidence", report.value_evidence, "For the digits of all other values"},
                {"rounded", report.rounded.has_value(),
                 rounded_fields(report.rounded.value_or(RoundedSpectrum())),
                 "What a program gets that stores the rounded table"}} +
         only_if(!report.method.explicit_precond.empty(),
                 {{"norm_stiff", report.norm_stiff, "IMEX: the norm of the product of the K_S",
                   continuous(stiff_norm)}}) +
         only_if(report.at.has_value(),
                 {{"rho_at", at.radius, "With --at: the radius of the product of the K(z)"},
                  {"norm_at", at.norm, "Its largest row sum"}}) +
         only_if(report.worst.has_value(), worst_fields(report.worst.value_or(WorstRadii()))) +
         Fields{list_field("per_sweep", report.sweeps, sweep_fields,
                           "The spectra of each sweep that differs from the one before"),
                within_rounding_field(report.within_rounding.has_value(), intended.input,
                                      limit_fields(intended.product, false))};
}

}  // namespace sdckit::detail
