// The count for a list of points is k when balls show that after sweep k every point is below the
// tolerance, and that after each earlier sweep some point is not.
#include <algorithm>

#include "sdckit/analysis/convergence/worst_point.hpp"
#include "sdckit/number/complex_matrix.hpp"
#include "sdckit/number/decider.hpp"
#include "sdckit/number/parse.hpp"
#include "sdckit/support/phase.hpp"

namespace sdckit::detail {
namespace {

/// In products of complex balls: about half a second.
constexpr double most_work = 6e6;

/// The matrices of a scheme at the working precision, which threads may share.
class EnclosedSweeps {
 public:
  EnclosedSweeps(const Scheme& scheme, int sweeps, ConvergenceMeasure measure)
      : Q_(scheme.rule().Q()), is_from_zero_(scheme.starts_from_zero()), measure_(measure) {
    const std::vector<const Scheme*> parts = scheme.parts();
    for (int k = 1; k <= sweeps && !(scheme.repeats(k) && parts.back()->repeats(k)); ++k) {
      std::vector<Part>& sweep = sweeps_.emplace_back();
      for (const Scheme* part : parts)
        sweep.push_back({part->sweep(k).q_delta(), part->nonstiff_matrix(k)});
    }
  }

  /// The square of the measure after each of `count` sweeps.
  Reals squares(const PointPair& at, int count) const {
    const auto exact = [](Point z) {
      return Complex{Rational::from_double(z.real()), Rational::from_double(z.imag())};
    };
    const std::array points{exact(at.z), exact(at.z_explicit)};
    const Complex z = points[0] + points[1];
    const RealMatrix ones = RealMatrix::from_rows({Reals(Q_.rows(), 1)}).transposed();
    const ComplexMatrix minus_zQ = times(Q_, z * Complex{-1});
    ComplexMatrix error =
        solved(times(Q_, z), is_from_zero_ ? times(ones, {-1}) : minus_zQ * times(ones, {1}));
    ComplexMatrix K;
    Reals result;
    for (int k = 0; k < count; ++k) {
      if (k < length(sweeps_)) {
        const auto summed = [&](RealMatrix Part::*matrix) {
          ComplexMatrix sum = times(sweeps_[k][0].*matrix, points[0]);
          return sweeps_[k].size() == 1 ? std::move(sum)
                                        : sum + times(sweeps_[k][1].*matrix, points[1]);
        };
        K = solved(summed(&Part::q_delta), summed(&Part::rest));
      }
      ComplexMatrix old = std::exchange(error, K * error);
      if (measure_ == ConvergenceMeasure::increment) acb_mat_sub(old, error, old, working_bits());
      if (measure_ == ConvergenceMeasure::residual) old = error + minus_zQ * error;
      result.push_back(largest_square(measure_ == ConvergenceMeasure::error ? error : old));
    }
    return result;
  }

 private:
  struct Part {
    RealMatrix q_delta;
    RealMatrix rest;
  };

  static ComplexMatrix solved(const ComplexMatrix& a, const ComplexMatrix& b) {
    std::optional<ComplexMatrix> solution = solve_shifted(a, b);
    if (!solution) throw Unresolved();
    return std::move(*solution);
  }

  static Real largest_square(const ComplexMatrix& column) {
    const Bits bits = working_bits();
    Ball largest;
    Ball square;
    for (int i = 0; i < column.rows(); ++i) {
      arb_sqr(square, acb_realref(column(i, 0)), bits);
      arb_addmul(square, acb_imagref(column(i, 0)), acb_imagref(column(i, 0)), bits);
      arb_max(largest, largest, square, bits);
    }
    return Real(largest);
  }

  RealMatrix Q_;
  std::vector<std::vector<Part>> sweeps_;
  bool is_from_zero_;
  ConvergenceMeasure measure_;
};

}  // namespace

bool prove_count(SweepCount& found, const Scheme& scheme, const PairSet& set,
                 const ConvergenceOptions& options) {
  // That no count exists is shown by the worst points alone. One sweep more covers a near tie.
  const int sweeps =
      found.count ? std::min(*found.count + 1, options.most_sweeps) : options.most_sweeps;
  const int listed = scheme.repeats(sweeps) ? length(scheme.preconditioner().sweeps) : sweeps;
  const double work_per_point = (sweeps + (1.0 + listed) * scheme.size()) * scheme.size() *
                                (scheme.size() + 1) * (1 + sweeps / 100.0);
  std::vector<PointPair> pairs;
  if (found.count && work_per_point * static_cast<double>(set.size()) <= most_work)
    pairs = set.pairs();
  for (int k = 0; k < length(found.history) && !found.count; ++k) {
    const PointPair& at = found.history[k].at;
    const auto is_same = [&](const PointPair& known) {
      return known.z == at.z && known.z_explicit == at.z_explicit;
    };
    if (std::ranges::none_of(pairs, is_same)) pairs.push_back(at);
  }
  if (pairs.empty() || work_per_point * length(pairs) > most_work) return false;
  const Phase phase("proving the count");
  const Rational tolerance = parse_rational(options.tolerance.text());
  // Balls grow by the norm of |K| in each sweep, while the error shrinks by ρ.
  for (Bits bits = 128 + 3L * sweeps, last = 4 * bits; bits <= last; bits *= 2) {
    const PrecisionScope precision(bits);
    const EnclosedSweeps enclosed(scheme, sweeps, options.measure);
    // For each pair and sweep, the sign of its measure minus the tolerance, if the balls show it.
    std::vector<std::vector<std::optional<int>>> signs(pairs.size());
    try {
      precise_parallel_for(length(pairs), static_cast<long>(work_per_point) * length(pairs),
                           [&](int i) {
                             checkpoint();
                             for (const Real& square : enclosed.squares(pairs[i], sweeps))
                               signs[i].push_back((square - tolerance * tolerance).sign());
                           });
    } catch (const Unresolved&) {
      continue;
    }
    int k = 0;
    while (k < sweeps &&
           std::ranges::any_of(signs, [&](const auto& own) { return own[k].value_or(-1) >= 0; }))
      ++k;
    if (k == sweeps) {
      if (sweeps == options.most_sweeps) found.count.reset();
      return !found.count;
    }
    if (!found.count || !std::ranges::all_of(signs, [&](const auto& own) { return own[k] == -1; }))
      continue;
    found.count = k + 1;
    return true;
  }
  return false;
}

}  // namespace sdckit::detail
