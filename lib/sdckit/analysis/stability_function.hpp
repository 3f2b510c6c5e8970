// R(z), the result of one step on u′ = λu with z = hλ and u(0) = 1, as a ratio of polynomials.
#pragma once

#include "sdckit/analysis/basis.hpp"
#include "sdckit/number/decider.hpp"

namespace sdckit::detail {

struct StabilityFunction {
  /// Ascending powers; both start with 1.
  Reals numerator;
  Reals denominator;
  /// The roots of the denominator, with multiplicity.
  Complexes poles;
  /// R(z) = exp(z) + O(z^(order+1)) by theorem, which makes coefficients zero that balls cannot.
  int order = 0;
  /// |R(∞)| = 1 by theorem, which balls cannot show either.
  bool has_unit_limit = false;

  bool is_exact() const { return all_exact(numerator) && all_exact(denominator); }
};

/// Exact coefficients must stay exact, or multiple roots could not be told from close ones.
class KeepExact : public PrecisionScope {
 public:
  explicit KeepExact(const StabilityFunction& function)
      : PrecisionScope(working_bits(),
                       function.is_exact() ? Exactness::unbounded : Exactness::bounded) {}
};

/// Throws LimitError. R has degree up to M·K, and the cost of deciding its stability grows as the
/// fourth power of that.
void require_stability_size(const MethodInfo& method);
Bits stability_bits(const Scheme& scheme, const NumberFormat& format);

/// The first `count` Taylor coefficients of R.
Reals stability_series(const Basis& basis, int sweeps, int count);

/// det(I − zQ_Δ), whose leading coefficients may be zero.
Reals sweep_determinant(const RealMatrix& q_delta);

/// With the determinants of all sweeps as the denominator, and without its poles. The sizes depend
/// on those of the method alone, so leading coefficients may be zero.
StabilityFunction unreduced_function(const Basis& basis, int sweeps);

/// In lowest terms where it is exact. Otherwise `decider` settles just what stability
/// depends on: poles in the left half-plane are true poles, and the numerator's degree is true
/// unless it is below the denominator's.
StabilityFunction stability_function(const Scheme& scheme, Decider& decider);

/// With every common factor and every vanishing leading coefficient removed.
StabilityFunction in_lowest_terms(StabilityFunction function, Decider& decider);

/// Whether the structure of the sweeps keeps R bounded as z → ∞, for every z_E.
bool is_bounded_by_structure(const Scheme& scheme);

/// |R(∞)|; `nullopt` when it is infinite.
std::optional<Real> modulus_at_infinity(const StabilityFunction& function);

}  // namespace sdckit::detail
