// Decisions from enclosures, and the loop that raises the precision until they can be made.
#pragma once

#include <algorithm>
#include <exception>

#include "sdckit/error.hpp"
#include "sdckit/evidence.hpp"
#include "sdckit/number.hpp"
#include "sdckit/number/complex.hpp"
#include "sdckit/number/matrix.hpp"
#include "sdckit/number/rounding.hpp"

namespace sdckit::detail {

/// A ball is too wide for a decision. decide() catches this and doubles the precision.
class Unresolved : public std::exception {};

inline Evidence weaker(Evidence a, Evidence b) { return std::max(a, b); }

/// Answers a question about a Real with proof, or throws Unresolved. No precision can separate a
/// ball from a zero or a tie that it equals, so at the cap a very tight ball is taken to equal it,
/// and the evidence becomes `numerical`.
///
/// A Decider exists only inside decide() or apart(). After its last question, those lower the
/// caller's `account` to its evidence, so that no caller can read it too early or forget it.
class Decider {
 public:
  int sign(const Real& value);
  bool is_zero(const Real& value) { return sign(value) == 0; }
  Rounded nearest(const Real& value, const NumberFormat& format);
  Number round(const Real& value, const NumberFormat& format);
  Numbers round(const Reals& values, const NumberFormat& format);
  NumberMatrix round(const RealMatrix& values, const NumberFormat& format);
  /// For a measured size, which may overflow to "inf". `nullopt` means infinity.
  Number round_size(const std::optional<Real>& value, const NumberFormat& format);
  ComplexNumber round(const Complex& value, const NumberFormat& format);
  /// The exact values after rounding.
  RealMatrix rounded(const RealMatrix& values, const NumberFormat& format);

  /// For an equality that balls cannot prove: throws Unresolved unless `difference` is within
  /// 2^(−bits/4) of zero at the cap, which is 77 decimal places or more.
  void assume_zero(const Real& difference);

  /// For a fact that was established elsewhere.
  void rely_on(Evidence evidence) { evidence_ = weaker(evidence_, evidence); }

  /// Returns part(decider), whose assumptions lower `account` and not this decider's evidence.
  template <class Part>
  auto apart(Evidence& account, Part&& part) const {
    Decider decider(at_cap_);
    auto result = part(decider);
    account = weaker(account, decider.evidence_);
    return result;
  }

  bool at_cap() const { return at_cap_; }

 private:
  explicit Decider(bool at_cap) : at_cap_(at_cap) {}

  template <class Attempt>
  friend auto decide(Bits start, Evidence& account, Attempt&& attempt);

  bool at_cap_;
  Evidence evidence_ = Evidence::proved;
};

/// Returns attempt(decider) at the first precision of start, 2·start, … at which it succeeds, and
/// lowers `account` to the evidence of that attempt.
template <class Attempt>
auto decide(Bits start, Evidence& account, Attempt&& attempt) {
  const Bits cap = std::max<Bits>(4 * start, 1024);
  for (Bits bits = start; bits <= 32 * cap; bits *= 2) {
    const PrecisionScope precision(bits);
    try {
      return Decider(bits >= cap).apart(account, attempt);
    } catch (const Unresolved&) {
      continue;
    }
  }
  throw SolverError("no working precision up to " + std::to_string(32 * cap) +
                    " bits settles the result");
}

/// For what is reported as `numerical` in any case, such as a picture.
template <class Attempt>
auto approx_decide(Bits start, Attempt&& attempt) {
  Evidence account = Evidence::numerical;
  return decide(start, account, attempt);
}

/// For a result that has no place for its evidence. Throws SolverError unless it is proved.
template <class Attempt>
auto decide_with_proof(Bits start, Attempt&& attempt) {
  Evidence account = Evidence::proved;
  auto result = decide(start, account, attempt);
  if (account != Evidence::proved) throw SolverError("the result could not be proved");
  return result;
}

/// A precision at which rounding a well-conditioned result to `format` rarely has to be repeated.
inline Bits starting_bits(const NumberFormat& format) { return significant_bits(format) + 40; }

}  // namespace sdckit::detail
