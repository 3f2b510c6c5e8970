#include "sdckit/collocation/runge_kutta.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "sdckit/collocation/catalog.hpp"
#include "sdckit/collocation/row_sums.hpp"
#include "sdckit/error.hpp"
#include "sdckit/limits.hpp"
#include "sdckit/number/expression.hpp"

namespace sdckit::detail {
namespace {

using Stages = RungeKutta::Stages;

Stages stages_of(const ButcherTableau& tableau) {
  const PrecisionScope exact(working_bits(), Exactness::unbounded);
  const RealMatrix A = evaluate_expressions(tableau.A);
  const Reals b = evaluate_expressions(tableau.b);
  const int last = A.rows() - 1;
  bool stiffly_accurate = true;
  for (int j = 0; j <= last; ++j)
    stiffly_accurate =
        stiffly_accurate && (tableau.A(last, j) == tableau.b[j] || (A(last, j) - b[j]).is_zero());
  return {A, b, A * Reals(b.size(), 1), stiffly_accurate};
}

/// Rows of A separated by ';', then b.
std::function<Stages()> from_text(std::string_view rows_of_A, std::string_view b) {
  const auto read = [](std::string_view text) {
    const Words words = split_words(text);
    return Numbers(words.begin(), words.end());
  };
  return [=] {
    std::vector<Numbers> rows;
    for (const std::string& row : split(rows_of_A, ';')) rows.push_back(read(row));
    return stages_of({NumberMatrix(rows), read(b)});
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

}  // namespace

RungeKutta::RungeKutta(std::string_view name) {
  const auto& entry = find_entry(catalog(), "Runge-Kutta method", name);
  name_ = entry.about.name;
  make_ = entry.value;
}

RungeKutta::RungeKutta(const ButcherTableau& tableau, std::optional<int> input_digits)
    : name_("custom") {
  const int size = tableau.A.rows();
  require_range("the number of stages", size, 1, limits::nodes);
  const auto fits = [&](const Numbers& vector) { return vector.empty() || length(vector) == size; };
  if (tableau.A.cols() != size || length(tableau.b) != size || !fits(tableau.c) ||
      !fits(tableau.b_embedded)) {
    throw InputError(
        fmt::format("the sizes of the tableau disagree: A is {} x {}, b has {} entries", size,
                    tableau.A.cols(), tableau.b.size()) +
        (tableau.c.empty() ? "" : fmt::format(", c has {}", tableau.c.size())) +
        (tableau.b_embedded.empty()
             ? ""
             : fmt::format(", b_embedded has {}", tableau.b_embedded.size())));
  }
  evaluate_expressions(tableau.b_embedded);
  make_ = [tableau, keeps_c = has_own_nodes(tableau, input_digits)] {
    Stages stages = stages_of(tableau);
    if (keeps_c) stages.c = evaluate_expressions(tableau.c);
    return stages;
  };
}

Method embedded_method(const Method& method) {
  const ButcherTableau& tableau = method.tableau.value();
  return {.tableau = ButcherTableau{tableau.A, tableau.b_embedded}};
}

int RungeKutta::explicit_stages() const {
  return size() > 1 && std::ranges::all_of(Q().row(0), &Real::is_zero) ? 1 : 0;
}

}  // namespace sdckit::detail

std::vector<sdckit::CatalogEntry> sdckit::runge_kutta_methods() {
  return detail::descriptions(detail::catalog());
}
