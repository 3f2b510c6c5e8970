// ARK3(2)4L[2]SA and ARK4(3)6L[2]SA (Kennedy and Carpenter 2003).
//
// Their irrational entries are published as fractions that are right to about 25 digits, and as
// such make a method of order 0. Here the free entries are those fractions, and the others are
// solved for from the conditions that define them, which moves none by more than 10⁻²².
#include "sdckit/collocation/tableaux/known_tableaux.hpp"

#include "sdckit/number/roots/roots.hpp"
#include "sdckit/number/text/expression.hpp"

namespace sdckit::detail {
namespace {

using Stages = RungeKutta::Stages;
using Conditions = std::function<Reals(const RealMatrix&)>;

/// Rows are separated by ';', and start in column `first`.
RealMatrix lower_matrix(int size, std::string_view text, int first) {
  RealMatrix A(size, size);
  const Words rows = split(text, ';');
  for (int i = 0; i < length(rows); ++i) {
    int j = first;
    for (const std::string& entry : split_words(rows[i]))
      A(size - length(rows) + i, j++) = evaluate_expression(entry);
  }
  return A;
}

/// With the first column that gives the row sums c.
RealMatrix with_row_sums(RealMatrix A, const Reals& c) {
  for (int i = 1; i < A.rows(); ++i) {
    A(i, 0) = c[i];
    for (int j = 1; j < A.cols(); ++j) A(i, 0) -= A(i, j);
  }
  return A;
}

/// Changes the entries at `places` so that the conditions, which must be linear in them, vanish.
void meet(RealMatrix& A, const std::vector<std::pair<int, int>>& places,
          const Conditions& conditions) {
  const Reals residuals = conditions(A);
  std::vector<Reals> slopes;
  for (const auto& [i, j] : places) {
    RealMatrix moved = A;
    moved(i, j) += 1;
    slopes.push_back(sum(conditions(moved), scaled(residuals, -1)));
  }
  const RealMatrix step = solve(RealMatrix::from_rows(slopes).transposed(),
                                RealMatrix::from_rows({residuals}).transposed())
                              .value();
  for (int k = 0; k < length(places); ++k) A(places[k].first, places[k].second) -= step(k, 0);
}

Reals entrywise(Reals a, const Reals& b) {
  for (int i = 0; i < length(a); ++i) a[i] *= b[i];
  return a;
}

}  // namespace

Stages ark324_implicit() {
  // The root that makes R(∞) zero and the method A-stable.
  const Real gamma = decide_with_proof(working_bits(), [](Decider& decider) {
    return positive_roots({-1, 9, -18, 6}, decider).at(1);
  });
  const Real c3 = Rational(3, 5);
  const Reals c{0, 2 * gamma, c3, 1};
  const Real gap = c3 - 2 * gamma;
  RealMatrix A = RealMatrix::from_diagonal({0, gamma, gamma, gamma});
  A(2, 1) = c3 * gap / (4 * gamma);
  A(3, 1) = (3 * c3 - 2 + 6 * gamma * (1 - c3)) / (12 * gamma * gap);
  A(3, 2) = (1 - 6 * gamma + 6 * gamma * gamma) / (3 * c3 * gap);
  A = with_row_sums(A, c);
  return {A, A.row(3), c, true};
}

Stages ark324_explicit() {
  const Stages partner = ark324_implicit();
  RealMatrix A = lower_matrix(
      4, "788022342437/10882634858940; -4246266847089/9704473918619 10755448449292/10357097424841",
      1);
  meet(A, {{3, 1}},
       [&](const RealMatrix& E) { return Reals{dot(partner.b, E * partner.c) - Rational(1, 6)}; });
  return {with_row_sums(A, partner.c), partner.b, partner.c};
}

Stages ark436_implicit() {
  const PrecisionScope exact(working_bits(), Exactness::unbounded);
  const RealMatrix A = lower_matrix(
      6,
      "1/4 1/4; 8611/62500 -1743/31250 1/4; 5012029/34652500 -654441/2922500 174375/388108 1/4;"
      "15267082809/155376265600 -71443401/120774400 730878875/902184768 2285395/8070912 1/4;"
      "82889/524892 0 15625/83664 69875/102672 -2260/8211 1/4",
      0);
  return {A, A.row(5), A * Reals(6, 1), true};
}

Stages ark436_explicit() {
  const PrecisionScope exact(working_bits(), Exactness::unbounded);
  const Stages partner = ark436_implicit();
  const Reals& b = partner.b;
  const Reals& c = partner.c;
  RealMatrix A = lower_matrix(
      6,
      "6889/62500; -2731218467317/15368042101831 9408046702089/11113171139209;"
      "-2682348792572/7519795681897 12662868775082/11960479115383 3355817975965/11060851509271;"
      "73281519250/8382639484533 552539513391/3454668386233 3354512671639/8306763924573 4040/17871",
      1);
  // Three conditions depend on A·c alone. Given those, the other two are linear in A's last row.
  meet(A, {{3, 1}, {4, 1}, {5, 1}}, [&](const RealMatrix& E) {
    return Reals{dot(b, E * c) - Rational(1, 6), dot(entrywise(b, c), E * c) - Rational(1, 8),
                 dot(b, partner.A * (E * c)) - Rational(1, 24)};
  });
  meet(A, {{5, 1}, {5, 2}, {5, 3}}, [&](const RealMatrix& E) {
    return Reals{dot(b, E * c) - Rational(1, 6), dot(b, E * entrywise(c, c)) - Rational(1, 12),
                 dot(b, E * (E * c)) - Rational(1, 24)};
  });
  return {with_row_sums(A, c), b, c};
}

}  // namespace sdckit::detail
