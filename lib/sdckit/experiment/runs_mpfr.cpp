#include <boost/multiprecision/mpfr.hpp>

#include "sdckit/experiment/runs.hpp"
#include "sdckit/number/rounding.hpp"

namespace sdckit::detail {
namespace {

// The precision is part of the type, because Boost 1.74 keeps a variable one for the whole process.
template <int Digits>
using Mpfr = boost::multiprecision::number<boost::multiprecision::mpfr_float_backend<Digits>,
                                           boost::multiprecision::et_off>;

}  // namespace

std::vector<SolveRun> run_in_mpfr(const RunSettings& settings) {
  constexpr int fewer_digits = 57;  // Three words.
  const bool fits =
      significant_bits(settings.options.format) <= std::numeric_limits<Mpfr<fewer_digits>>::digits;
  return fits ? run_in<Mpfr<fewer_digits>>(settings) : run_in<Mpfr<most_solve_digits>>(settings);
}

}  // namespace sdckit::detail
