#include <boost/multiprecision/cpp_bin_float.hpp>

#include "sdckit/experiment/runs.hpp"

namespace sdckit::detail {

std::vector<SolveRun> run_in_float128(const RunSettings& settings) {
  return run_in<boost::multiprecision::cpp_bin_float_quad>(settings);
}

}  // namespace sdckit::detail
