#include "sdckit/experiment/problems/lorenz_series.hpp"

#include "sdckit/number/parse.hpp"
#include "sdckit/number/polynomial.hpp"
#include "sdckit/number/rounding.hpp"
#include "sdckit/support/words.hpp"

namespace sdckit::detail {

std::vector<TaylorPiece> lorenz_series(const RunSettings& settings, const NumberFormat& format) {
  const auto parameter = [&](const char* name) {
    return parse_rational(settings.options.parameters.at(name).text());
  };
  const Real sigma = parameter("sigma");
  const Real rho = parameter("rho");
  const Real beta = parameter("beta");
  const Rational end = parameter("end-time");
  if (end > Rational(100)) throw LimitError("for lorenz, the end time exceeds the limit of 100");
  // Errors grow by about 1.3 bits per unit of time.
  const Bits bits = significant_bits(format) + 32 + 2 * std::lround(end.approx());
  const PrecisionScope precision(bits + 32);
  const int degree = static_cast<int>(bits / 3);
  std::vector<TaylorPiece> pieces;
  std::array<Reals, 3> series{Reals{5}, Reals{-5}, Reals{20}};
  for (Rational time; time <= end;) {
    require_range("the number of steps of the reference solution", length(pieces), 0, 50'000);
    auto& [x, y, z] = series;
    for (int k = 0; k < degree; ++k) {
      Real xz;
      Real xy;
      for (int j = 0; j <= k; ++j) {
        xz += x[j] * z[k - j];
        xy += x[j] * y[k - j];
      }
      x.push_back(sigma * (y[k] - x[k]) / (k + 1));
      y.push_back((rho * x[k] - xz - y[k]) / (k + 1));
      z.push_back((xy - beta * z[k]) / (k + 1));
    }
    // The longest power of two at which the last two terms are negligible.
    long exponent = 0;
    for (const Reals& component : series) {
      for (const int k : {degree - 1, degree}) {
        while (abs(component[k].midpoint()) > Rational::power(2, -bits - exponent * k)) --exponent;
      }
    }
    const Rational step = Rational::power(2, exponent);
    TaylorPiece& piece = pieces.emplace_back(TaylorPiece{time.text(), step.text(), {}});
    for (int i = 0; i < 3; ++i) {
      for (int k = 0; k <= degree; ++k) {
        piece.coefficients[i].push_back(
            to_number(series[i][k].midpoint() * Rational::power(2, exponent * k), format));
      }
      // Only the midpoint goes on: balls would grow far faster than the true error.
      series[i] = {Real(Real(evaluate(series[i], step).midpoint()).ball())};
    }
    time = time + step;
  }
  return pieces;
}

}  // namespace sdckit::detail
