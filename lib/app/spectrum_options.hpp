// The options that say on which z the sweeps must reach which tolerance.
#pragma once

#include "app/parameter.hpp"
#include "sdckit/convergence.hpp"

namespace sdckit::app {

/// The options for one set: of z, or with the prefix "explicit-" of z_E.
struct SetOptions {
  SetOptions(Parameters& list, const std::string& prefix);

  /// `nullopt` when none of these is given.
  std::optional<SpectrumShape> read(const Option<double>& step_size) const;
  bool has_file() const { return eigenvalue_file || matrix_file; }

  Option<SpectrumShape> shape;
  Option<Number> largest;
  Option<InputFile> eigenvalue_file;
  Option<InputFile> matrix_file;
};

struct SweepTarget {
  /// Enters its options into this list.
  Parameters& list;
  SetOptions implicit_set{list, ""};
  Option<double> step_size{list, "--step-size", "H", "Multiplies the eigenvalues or the matrix"};
  SetOptions explicit_set{list, "explicit-"};
  Option<Number> tolerance{list, "--tolerance", "X",
                           "Sweep until the measure is below X (default 1e-8)"};
  Option<ConvergenceMeasure> measure{list, "--measure", "NAME",
                                     "error (default), residual or increment",
                                     one_up_to(ConvergenceMeasure::increment)};

  ConvergenceOptions read() const;
  std::vector<const Parameter*> all() const;
};

}  // namespace sdckit::app
