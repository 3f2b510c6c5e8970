#include "sdckit/collocation/runge_kutta.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "sdckit/collocation/catalog.hpp"
#include "sdckit/error.hpp"
#include "sdckit/limits.hpp"
#include "sdckit/number/parse.hpp"

namespace sdckit::detail {
namespace {

using Stages = RungeKutta::Stages;

Stages exact_stages(const RealMatrix& A, const Reals& b) {
  const PrecisionScope exact(working_bits(), Exactness::unbounded);
  const bool stiffly_accurate =
      std::ranges::equal(A.row(A.rows() - 1), b, {}, &Real::rational, &Real::rational);
  return {A, b, A * Reals(b.size(), 1), stiffly_accurate};
}

/// Rows of A separated by ';', then b.
std::function<Stages()> from_text(std::string_view rows_of_A, std::string_view b) {
  const auto read = [](std::string_view text) {
    const Words words = split_words(text);
    return parse_reals({words.begin(), words.end()});
  };
  return [=] {
    std::vector<Reals> rows;
    for (const std::string& row : split(rows_of_A, ';')) rows.push_back(read(row));
    return exact_stages(RealMatrix::from_rows(rows), read(b));
  };
}

/// ESDIRK4(3)6L[2]SA of Kennedy and Carpenter (2016), with s for √2.
RealMatrix esdirk43_matrix(const Real& s) {
  const Real gamma = Rational(1, 4);
  const Real a3 = (1 - s) / 8;
  const Real a4 = (5 - 7 * s) / 64;
  const Real a5 = -(13796 + 54539 * s) / 125000;
  const Real a6 = (1181 - 987 * s) / 13782;
  return RealMatrix::from_rows(
      {{0, 0, 0, 0, 0, 0},
       {gamma, gamma, 0, 0, 0, 0},
       {a3, a3, gamma, 0, 0, 0},
       {a4, a4, 7 * (1 + s) / 32, gamma, 0, 0},
       {a5, a5, (506605 + 132109 * s) / 437500, 166 * (376 * s - 97) / 109375, gamma, 0},
       {a6, a6, 47 * (1783 * s - 267) / 273343, 16 * (22922 - 3525 * s) / 571953,
        -15625 * (97 + 376 * s) / 90749876, gamma}});
}

Stages esdirk43() {
  const PrecisionScope exact(working_bits(), Exactness::unbounded);
  const Real root = sqrt(Real(2));
  const SurdMatrix parts{esdirk43_matrix(0), esdirk43_matrix(1) - esdirk43_matrix(0)};
  const RealMatrix A = esdirk43_matrix(root);
  const Reals ones(A.rows(), 1);
  return {A, A.row(A.rows() - 1), sum(parts.rational * ones, scaled(parts.surd * ones, root)), true,
          parts};
}

const Catalog<std::function<Stages()>>& catalog() {
  static const Catalog<std::function<Stages()>> methods{
      {{"forward-euler", {"fe", "ee", "euler", "explicit-euler"}, "Explicit Euler"},
       from_text("0", "1")},
      {{"backward-euler", {"be", "ie", "implicit-euler", "sdirk1"}, "Implicit Euler"},
       from_text("1", "1")},
      {{"implicit-midpoint", {"midpoint", "imp", "implicitmidpoint"}, "The implicit midpoint rule"},
       from_text("1/2", "1")},
      {{"trapezoidal", {"trap", "trapz", "cn", "cranknicolson"}, "The trapezoidal rule"},
       from_text("0 0; 1/2 1/2", "1/2 1/2")},
      {{"heun", {"heun2", "heuneuler"}, "Heun's second-order method"},
       from_text("0 0; 1 0", "1/2 1/2")},
      {{"ssprk3", {"rk33", "erk33", "rk33-ssp"}, "Third order, strong-stability preserving"},
       from_text("0 0 0; 1 0 0; 1/4 1/4 0", "1/6 1/6 2/3")},
      {{"rk4", {"erk4"}, "The classical fourth-order method"},
       from_text("0 0 0 0; 1/2 0 0 0; 0 1/2 0 0; 0 0 1 0", "1/6 1/3 1/3 1/6")},
      {{"esdirk43", {}, "ESDIRK4(3)6L[2]SA of Kennedy and Carpenter (2016)"}, esdirk43}};
  return methods;
}

/// A printed c may differ from the row sums by the rounding of the printed digits, and no more.
void require_row_sums(const ButcherTableau& tableau, const Reals& sums) {
  const auto rounding = [](const Number& number) {
    const Rational unit = last_digit_unit(number.text());
    return unit < Rational(1, 100) ? unit : Rational();
  };
  for (int i = 0; i < length(tableau.c); ++i) {
    Rational allowed = rounding(tableau.c[i]);
    Rational size;
    for (const Number& entry : tableau.A.row(i)) {
      allowed = allowed + rounding(entry);
      size = size + abs(parse_rational(entry.text()));
    }
    // Long decimals are usually doubles, whose error exceeds their last digit.
    if (allowed.sign() > 0) allowed = allowed + size * Rational::power(2, -50);
    if (abs(parse_rational(tableau.c[i].text()) - sums[i].rational()) > allowed) {
      throw InputError(fmt::format("c[{}] = {} is not the sum of row {} of A, which is {}", i + 1,
                                   quote(tableau.c[i].text()), i + 1, sums[i].approx()));
    }
  }
}

}  // namespace

RungeKutta::RungeKutta(std::string_view name) {
  const auto& entry = find_entry(catalog(), "Runge-Kutta method", name);
  name_ = entry.about.name;
  make_ = entry.value;
}

RungeKutta::RungeKutta(const ButcherTableau& tableau) : name_("custom") {
  const int size = tableau.A.rows();
  require_range("the number of stages", size, 1, limits::nodes);
  if (tableau.A.cols() != size || length(tableau.b) != size ||
      (!tableau.c.empty() && length(tableau.c) != size)) {
    throw InputError(
        fmt::format("the sizes of the tableau disagree: A is {} x {}, b has {} entries", size,
                    tableau.A.cols(), tableau.b.size()) +
        (tableau.c.empty() ? "" : fmt::format(", c has {}", tableau.c.size())));
  }
  Stages stages = exact_stages(parse_matrix(tableau.A), parse_reals(tableau.b));
  require_row_sums(tableau, stages.c);
  make_ = [stages = std::move(stages)] { return stages; };
}

int RungeKutta::explicit_stages() const {
  return size() > 1 && std::ranges::all_of(Q().row(0), &Real::is_zero) ? 1 : 0;
}

}  // namespace sdckit::detail

std::vector<sdckit::CatalogEntry> sdckit::runge_kutta_methods() {
  return detail::descriptions(detail::catalog());
}
