#include "sdckit/spectrum.hpp"

#include <fmt/format.h>

#include "sdckit/analysis/spectrum/spectrum_within_rounding.hpp"
#include "sdckit/analysis/spectrum/worst_radius.hpp"
#include "sdckit/support/phase.hpp"

namespace sdckit {
namespace {

using namespace detail;

class SpectrumMaker {
 public:
  SpectrumMaker(const Scheme& scheme, const NumberFormat& format)
      : scheme_(scheme), format_(format), start_(spectrum_bits(scheme, format)) {}

  /// Lowers `verdicts` to the evidence of the radii and the nilpotency.
  LimitSpectra spectra(int first, int last, Evidence& verdicts) {
    return {matrix_spectrum(Limit::stiff, first, last, verdicts),
            matrix_spectrum(Limit::nonstiff, first, last, verdicts).value()};
  }

  std::optional<RoundedSpectrum> rounded() {
    const Phase phase("the rounded table");
    const Reals norms = decide(start_, values_, [&](Decider& decider) {
      Reals found = rounded_power_norms(scheme_, decider, format_);
      for (Real& norm : found) norm = exact_value(decider.nearest(norm, format_), format_);
      return found;
    });
    if (norms.empty()) return std::nullopt;
    const auto peak = std::ranges::max_element(norms, {}, &Real::rational);
    return decide(start_, values_, [&](Decider& decider) {
      Eigenproblem problem = rounded_product(scheme_, Limit::stiff, decider, format_).value();
      // A large exact polynomial is slow to find, and needed only for a zero or a tie.
      if (scheme_.size() > 16 && working_bits() == start_)
        problem = Eigenproblem(RealMatrix(problem.matrix().balls()));
      const Real radius = problem.radius(decider);
      Numbers all;
      for (const Real& norm : norms) all.push_back(decider.round_size(norm, format_));
      return RoundedSpectrum{decider.round_size(radius, format_), all.back(),
                             decider.round_size(*peak, format_),
                             static_cast<int>(peak - norms.begin()) + 1, all};
    });
  }

  IterationAtPoint at(const SplitPoint& point) {
    const Phase phase("the iteration matrix at the point");
    return decide(start_, values_, [&](Decider& decider) {
      const RadiusAndNorm sizes = iteration_at(scheme_, point, decider);
      return IterationAtPoint{decider.round_size(sizes.radius, format_),
                              decider.round_size(sizes.norm, format_)};
    });
  }

  Number norm_stiff() {
    return decide(start_, values_, [&](Decider& decider) {
      return decider.round_size(stiff_norm(scheme_), format_);
    });
  }

  Evidence& values() { return values_; }

 private:
  std::optional<MatrixSpectrum> matrix_spectrum(Limit limit, int first, int last,
                                                Evidence& verdicts) {
    const Phase phase(
        fmt::format("the {} spectrum of {}", limit == Limit::stiff ? "stiff" : "non-stiff",
                    first == last ? fmt::format("sweep {}", first) : "the product of the sweeps"));
    return decide(start_, verdicts, [&](Decider& decider) -> std::optional<MatrixSpectrum> {
      auto problem = limit_product(scheme_, limit, first, last);
      if (!problem) return std::nullopt;
      MatrixSpectrum result;
      result.eigenvalues = decider.apart(values_, [&](Decider& digits) {
        return round_sorted(problem->eigenvalues(digits), digits, format_);
      });
      result.radius = decider.round_size(problem->radius(decider), format_);
      result.nilpotency_index = problem->nilpotency_index(decider);
      result.nilpotent = result.nilpotency_index.has_value();
      return result;
    });
  }

  const Scheme& scheme_;
  NumberFormat format_;
  Bits start_;
  Evidence values_ = Evidence::proved;
};

SpectrumWithinRounding within_rounding(const RoundedInput& input, const LimitSpectra& given,
                                       const NumberFormat& format) {
  const auto spectrum_of = [&](Limit limit) -> std::optional<MatrixSpectrum> {
    const std::optional<IntendedSpectrum> intended = spectrum_within_rounding(input, limit);
    if (!intended) return std::nullopt;
    return MatrixSpectrum{
        approx_size(intended->radius, format), intended->index.has_value(), intended->index, {}};
  };
  const auto differ = [](const std::optional<MatrixSpectrum>& a,
                         const std::optional<MatrixSpectrum>& b) {
    return a && b ? a->nilpotency_index != b->nilpotency_index : a || b;
  };
  SpectrumWithinRounding result;
  input.report(result.input, [&] {
    result.product = {spectrum_of(Limit::stiff), spectrum_of(Limit::nonstiff).value()};
    return differ(given.stiff, result.product.stiff) ||
           differ(given.nonstiff, result.product.nonstiff);
  });
  return result;
}

}  // namespace

SpectrumReport spectrum(const Method& method, const SpectrumOptions& options) {
  const Scheme scheme(method, DefaultSweeps::one_if_constant);
  require_spectrum_size(scheme.info());
  SpectrumMaker maker(scheme, options.format);
  SpectrumReport report;
  report.method = scheme.info();
  report.evidence = Evidence::proved;
  const SplitPoint point = split_point(scheme, options.at, options.explicit_at);
  if (options.worst && options.explicit_at)
    throw InputError("the worst radius is that for z_E = 0, so it takes no explicit point");
  if (options.worst) report.worst = worst_radii(scheme);
  if (options.at) report.at = maker.at(point);
  report.product = maker.spectra(1, scheme.sweeps(), report.evidence);
  for (int k = 1; k <= scheme.sweeps() && !scheme.repeats(k); ++k) {
    report.sweeps.push_back(scheme.sweeps() == 1 ? report.product
                                                 : maker.spectra(k, k, maker.values()));
  }
  if (report.product.stiff) report.rounded = maker.rounded();
  if (report.product.stiff && scheme.explicit_part() != nullptr) {
    report.norm_stiff = maker.norm_stiff();
    if (options.explicit_at && !options.at)
      report.at = {report.product.stiff->radius, *report.norm_stiff};
  }
  report.evidence = weaker(report.evidence, scheme.evidence());
  report.value_evidence = weaker(maker.values(), scheme.evidence());
  if (const auto input = RoundedInput::of(method, scheme.info()))
    report.within_rounding = within_rounding(*input, report.product, options.format);
  return report;
}

}  // namespace sdckit
