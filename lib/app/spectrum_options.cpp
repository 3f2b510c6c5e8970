#include "app/spectrum_options.hpp"

#include "io/read/spectrum/spectrum_files.hpp"
#include "sdckit/kernel/point_sets.hpp"

namespace sdckit::app {
namespace {

InputFile large_file(const Parameter& parameter) {
  return {parameter.text(), parameter.contents, limits::spectrum_bytes};
}

}  // namespace

SetOptions::SetOptions(Parameters& list, const std::string& prefix)
    : shape(list, "--" + prefix + "spectrum", "SHAPE",
            prefix.empty() ? "Where z = h*lambda lies: real, imaginary or sector=DEG (default: the "
                             "left half-plane)"
                           : "For IMEX, where z_E lies",
            [](const Parameter& given) { return parse_shape(given.text()); }),
      largest(list, "--" + prefix + "largest-z", "R",
              prefix.empty() ? "The largest |z| (default: no bound)" : "The largest |z_E|"),
      eigenvalue_file(list, "--" + prefix + "eigenvalue-file", "FILE",
                      prefix.empty() ? "The eigenvalues of your operator, in place of a shape"
                                     : "The same for the explicit part",
                      large_file),
      matrix_file(list, "--" + prefix + "matrix-file", "FILE",
                  prefix.empty()
                      ? "Better: your operator or Jacobian, as Matrix Market, .npy or text"
                      : "The same for the explicit part",
                  large_file) {}

std::optional<SpectrumShape> SetOptions::read(const Option<double>& step_size) const {
  exclude(eigenvalue_file, {&shape, &largest, &matrix_file});
  exclude(matrix_file, {&shape, &largest});
  if (!has_file()) {
    SpectrumShape sector = shape.or_default();
    sector.largest = largest.optional();
    return shape || largest ? std::optional(sector) : std::nullopt;
  }
  if (!step_size) {
    throw InputError((matrix_file ? matrix_file.key() : eigenvalue_file.key()) +
                     " needs --step-size; give 1 if the file holds the product already");
  }
  if (*step_size <= 0) throw InputError("the step size must be positive");
  if (matrix_file) {
    return matrix_file->read([&](const Contents& contents) {
      return numerical_range(read_matrix(std::get<std::string>(contents)), *step_size);
    });
  }
  Values values = eigenvalue_file->read(
      [](const Contents& contents) { return read_eigenvalues(std::get<std::string>(contents)); });
  return scaled({.points = std::move(values)}, *step_size);
}

ConvergenceOptions SweepTarget::read() const {
  if (step_size && !implicit_set.has_file() && !explicit_set.has_file())
    throw InputError(
        "--step-size goes with a file of eigenvalues or a matrix; --largest-z already holds the "
        "step size");
  ConvergenceOptions options{.spectrum = implicit_set.read(step_size).value_or(SpectrumShape()),
                             .explicit_spectrum = explicit_set.read(step_size),
                             .measure = measure.or_default()};
  if (tolerance) options.tolerance = *tolerance;
  return options;
}

std::vector<const Parameter*> SweepTarget::all() const {
  std::vector<const Parameter*> options{&step_size, &tolerance, &measure};
  for (const SetOptions* set : {&implicit_set, &explicit_set})
    options.insert(options.end(),
                   {&set->shape, &set->largest, &set->eigenvalue_file, &set->matrix_file});
  return options;
}

}  // namespace sdckit::app
