#pragma once

#include "sdckit/solve.hpp"
#include "sdckit/table.hpp"

namespace sdckit::detail {

/// Everything that a run needs, checked and with the defaults filled in.
struct RunSettings {
  SolveOptions options;
  CoefficientTable table;
  InitialGuess start = InitialGuess::copy;

  template <class Real>
  Real parameter(const std::string& name) const {
    return options.parameters.at(name).as<Real>();
  }
};

enum class ErrorNorm {
  /// The largest error of any component, after any step.
  largest_component,
  largest_euclidean,
  /// The 2-norm of the error at the end time.
  final_euclidean,
};

/// The end of the reason of a step whose sweeps left these residuals, all above `tolerance`.
/// `newton_tolerance` is 0 for a problem that is solved directly.
std::string why_residual_remains(const std::vector<double>& residuals, double tolerance,
                                 double newton_tolerance);

// Each has its own source file, because each compiles the sweeper and all problems.
std::vector<SolveRun> run_in_double(const RunSettings& settings);
std::vector<SolveRun> run_in_float_or_long_double(const RunSettings& settings);
std::vector<SolveRun> run_in_float128(const RunSettings& settings);
std::vector<SolveRun> run_in_mpfr(const RunSettings& settings);

inline constexpr int most_solve_digits = 300;

}  // namespace sdckit::detail
