// The work is done in the real basis T, so that real and conjugate entries are so by construction.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "sdckit/limits.hpp"
#include "sdckit/method/scheme.hpp"
#include "sdckit/number/complex_matrix.hpp"
#include "sdckit/number/decider.hpp"
#include "sdckit/number/polynomial.hpp"
#include "sdckit/number/roots/roots.hpp"
#include "sdckit/table/table_support.hpp"
#include "sdckit/table_extras.hpp"

namespace sdckit {
namespace {

using namespace detail;

/// Of a conjugate pair, only the value with Im > 0 is listed.
struct Eigenpair {
  Complex value;
  Complexes vector;
  bool is_real() const { return value.im.is_zero(); }
};

std::vector<Eigenpair> triangular_pairs(const RealMatrix& A, const std::string& name,
                                        Decider& decider) {
  std::vector<Eigenpair> pairs;
  for (int j = 0; j < A.rows(); ++j) {
    Reals v(A.rows());
    v[j] = 1;
    for (int i = j + 1; i < A.rows(); ++i) {
      const Real pull = dot(A.row(i), v);
      if (decider.is_zero(pull)) continue;
      if (decider.is_zero(A(j, j) - A(i, i))) {
        throw NoSuchMethod(
            fmt::format("{} is defective: it has no basis of eigenvectors, since its diagonal "
                        "entries {} and {} are equal",
                        name, j + 1, i + 1));
      }
      v[i] = pull / (A(j, j) - A(i, i));
    }
    const int sign =
        decider.sign(*std::find_if_not(v.rbegin(), v.rend(), std::mem_fn(&Real::is_zero)));
    Eigenpair& pair = pairs.emplace_back(Eigenpair{{A(j, j)}, {}});
    for (const Real& entry : v) pair.vector.push_back({sign * entry});
  }
  return pairs;
}

/// The eigenvector whose last entry is 1.
Complexes eigenvector(const RealMatrix& A, const Complex& value) {
  const int size = A.rows() - 1;
  RealMatrix leading(size, size);
  RealMatrix column(size, 1);
  for (int i = 0; i < size; ++i) {
    for (int j = 0; j < size; ++j) leading(i, j) = A(i, j);
    column(i, 0) = A(i, size);
  }
  const Complex factor = Complex{1} / value;
  const auto solution = solve_shifted(times(leading, factor), times(column, factor));
  if (!solution) throw Unresolved();
  Complexes v(size + 1, {1});
  for (int i = 0; i < size; ++i) {
    v[i] = from_complex_ball((*solution)(i, 0));
    if (value.im.is_zero()) v[i].im = 0;
  }
  return v;
}

std::vector<Eigenpair> full_pairs(const RealMatrix& A, const std::string& name, Decider& decider) {
  Complexes values = enclose_roots(characteristic_polynomial(A));
  std::erase_if(values, [&](const Complex& z) { return decider.sign(z.im) < 0; });
  // Midpoints order them; the signs below show that this is the true order.
  std::ranges::sort(values, {},
                    [](const Complex& z) { return std::pair(z.im.approx(), -z.re.approx()); });
  std::vector<Eigenpair> pairs;
  for (const Complex& value : values) {
    if (!pairs.empty()) {
      const Complex gap = value + pairs.back().value * Complex{-1};
      const int step = decider.is_zero(gap.im) ? -decider.sign(gap.re) : decider.sign(gap.im);
      if (step < 0) throw Unresolved();
      if (step == 0) throw NoSuchMethod(name + " has a multiple eigenvalue, and may be defective");
    }
    if (decider.is_zero(norm(value))) throw NoSuchMethod(name + " is singular");
    pairs.push_back({value, {}});
  }
  for (Eigenpair& pair : pairs) pair.vector = eigenvector(A, pair.value);
  return pairs;
}

Real squared_norm(const RealMatrix& A) {
  return largest_modulus(enclose_roots(characteristic_polynomial(A.transposed() * A)));
}

class RealForm {
 public:
  RealForm(const RealMatrix& A, const std::string& name, Decider& decider)
      : pairs_(A.is_lower_triangular() ? triangular_pairs(A, name, decider)
                                       : full_pairs(A, name, decider)) {
    std::vector<Reals> columns;
    for (const Eigenpair& pair : pairs_) {
      Real squares;
      for (const Complex& entry : pair.vector) squares += norm(entry);
      const Real size = sqrt(squares);
      for (const auto part : {&Complex::re, &Complex::im}) {
        Reals& column = columns.emplace_back();
        for (const Complex& entry : pair.vector) column.push_back(entry.*part / size);
        if (pair.is_real()) break;
      }
    }
    basis_ = RealMatrix::from_rows(columns).transposed();
    inverse_ = solve(basis_, RealMatrix::identity(A.rows())).value();
  }

  const RealMatrix& basis() const { return basis_; }
  const RealMatrix& inverse() const { return inverse_; }

  /// T⁻¹AT, or with `of_inverse` T⁻¹A⁻¹T.
  RealMatrix blocks(bool of_inverse) const {
    RealMatrix result(basis_.rows(), basis_.rows());
    int j = 0;
    for (const Eigenpair& pair : pairs_) {
      const Complex value = of_inverse ? Complex{1} / pair.value : pair.value;
      result(j, j) = value.re;
      if (!pair.is_real()) {
        result(j, j + 1) = value.im;
        result(j + 1, j) = -value.im;
        ++j;
        result(j, j) = value.re;
      }
      ++j;
    }
    return result;
  }

  /// The columns x, y of T give x ± iy in V, and the rows p, q of T⁻¹ give (p ∓ iq)/2 in V⁻¹.
  Diagonalisation rounded(Decider& decider, const NumberFormat& format) const {
    const int size = basis_.rows();
    Diagonalisation result{{}, ComplexNumberRows(size), {}, {}};
    // With √2 on the columns of the pairs, T has the singular values of V.
    Reals scales;
    for (const Eigenpair& pair : pairs_) {
      const int x = length(scales);
      for (const int sign : pair.is_real() ? std::vector{0} : std::vector{1, -1}) {
        const int y = x + std::abs(sign);
        const Rational share(1, 1 + std::abs(sign));
        result.values.push_back(
            decider.round(Complex{pair.value.re, sign * pair.value.im}, format));
        auto& row = result.vectors_inverse.emplace_back();
        for (int i = 0; i < size; ++i) {
          result.vectors[i].push_back(
              decider.round(Complex{basis_(i, x), sign * basis_(i, y)}, format));
          row.push_back(decider.round(
              Complex{inverse_(x, i) * share, -sign * inverse_(y, i) * share}, format));
        }
        scales.push_back(sqrt(1 / Real(share)));
      }
    }
    const RealMatrix scaling = RealMatrix::from_diagonal(scales);
    result.condition = decider.round_size(
        sqrt(squared_norm(basis_ * scaling) * squared_norm(solve(scaling, inverse_).value())),
        format);
    return result;
  }

 private:
  std::vector<Eigenpair> pairs_;
  RealMatrix basis_;
  RealMatrix inverse_;
};

double decimal_digits(const NumberFormat& format) {
  return format.digits() * std::log10(format.radix());
}

/// V·Λ·V⁻¹ gives the matrix back with as many fewer digits as the condition number has.
void check_condition(Words& warnings, const std::string& name, const Number& condition,
                     const NumberFormat& format) {
  constexpr int fewest_digits_back = 6;
  const double digits = decimal_digits(format);
  const auto lost = static_cast<double>(std::log10(condition.as<long double>()));
  if (2 * lost <= digits) return;
  const std::string fault = fmt::format(
      "the eigenvectors of {} have a condition number of {:.1e}, which takes {:.0f} of "
      "the {:.0f} digits of {}",
      name, condition.as<long double>(), std::min(lost, digits), digits,
      format.radix() == 10 ? "the format" : format.name());
  if (format.is_named() || digits - lost >= fewest_digits_back) return warnings.push_back(fault);
  const std::vector<NumberFormat> wider = wider_formats(format);
  const auto enough = std::ranges::find_if(
      wider, [&](const NumberFormat& other) { return 2 * lost <= decimal_digits(other); });
  throw InputError(
      fault + "; " +
      remedy_for_double(enough == wider.end() ? std::nullopt : std::optional(*enough)));
}

}  // namespace

EigenDecomposition eigen_decomposition(const Method& method, const TableOptions& options) {
  const Scheme scheme(method, DefaultSweeps::one_if_constant);
  require_range("for eigenvectors, M", scheme.size(), 1, limits::eigenvector_nodes);
  const NumberFormat& format = options.format;
  const int skip = scheme.rule().explicit_stages();
  if (skip == scheme.size()) throw NoSuchMethod("Q has no block without its explicit stage");
  const Real width = interval_width(options);
  const Bits start = starting_bits(format) + 20L * scheme.size();
  EigenDecomposition result;
  result.evidence = scheme.evidence();
  result.Q = decide(start, result.evidence, [&](Decider& decider) {
    const RealForm form(scaled(scheme.rule().Q().trailing_block(skip), width), "Q", decider);
    if (std::ranges::any_of(form.blocks(false).diagonal(), &Real::is_zero) &&
        scheme.rule().Q().is_lower_triangular())
      throw NoSuchMethod("Q is singular");
    result.real_basis = decider.round(form.basis(), format);
    result.real_basis_inverse = decider.round(form.inverse(), format);
    result.real_blocks = decider.round(form.blocks(false), format);
    result.inverse_real_blocks = decider.round(form.blocks(true), format);
    return form.rounded(decider, format);
  });
  check_condition(result.warnings, "Q", result.Q.condition, format);
  for (int k = 1; k <= scheme.sweeps(); ++k) {
    if (scheme.repeats(k)) {
      result.QDelta.push_back(result.QDelta.back());
      continue;
    }
    const std::string name = fmt::format("Q_Delta of sweep {}", k);
    result.QDelta.push_back(decide(start, result.evidence, [&](Decider& decider) {
      return RealForm(scaled(scheme.sweep(k).q_delta().trailing_block(skip), width), name, decider)
          .rounded(decider, format);
    }));
    check_condition(result.warnings, name, result.QDelta.back().condition, format);
  }
  return result;
}

}  // namespace sdckit
