// The built-in Runge–Kutta methods and IMEX pairs.
#include "sdckit/collocation/tableaux/known_tableaux.hpp"

#include "sdckit/collocation/catalog.hpp"

namespace sdckit::detail {
namespace {

using Stages = RungeKutta::Stages;
using Maker = std::function<Stages()>;

/// Rows of A separated by ';', then b.
Maker from_text(std::string_view rows_of_A, std::string_view b) {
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

/// A stiffly accurate method whose matrix is linear in s = √2.
Maker with_surd(RealMatrix (*matrix)(const Real&)) {
  return [=]() -> Stages {
    const PrecisionScope exact(working_bits(), Exactness::unbounded);
    const Real root = sqrt(Real(2));
    const SurdMatrix parts{matrix(0), matrix(1) - matrix(0)};
    const RealMatrix A = matrix(root);
    const Reals ones(A.rows(), 1);
    return {A, A.row(A.rows() - 1), sum(parts.rational * ones, scaled(parts.surd * ones, root)),
            true, parts};
  };
}

// Ascher, Ruuth and Spiteri (1997), Section 2.6, with γ = 1 − s/2 and δ = −s/2.
RealMatrix ars222_implicit(const Real& s) {
  return RealMatrix::from_rows({{0, 0, 0}, {0, 1 - s / 2, 0}, {0, s / 2, 1 - s / 2}});
}

RealMatrix ars222_explicit(const Real& s) {
  return RealMatrix::from_rows({{0, 0, 0}, {1 - s / 2, 0, 0}, {-s / 2, 1 + s / 2, 0}});
}

const Catalog<std::vector<Maker>>& catalog() {
  static const Catalog<std::vector<Maker>> methods{
      {{"forward-euler", {"fe", "ee", "euler", "explicit-euler"}, "Explicit Euler"},
       {from_text("0", "1")}},
      {{"backward-euler", {"be", "ie", "implicit-euler", "sdirk1"}, "Implicit Euler"},
       {from_text("1", "1")}},
      {{"implicit-midpoint", {"midpoint", "imp", "implicitmidpoint"}, "The implicit midpoint rule"},
       {from_text("1/2", "1")}},
      {{"trapezoidal", {"trap", "trapz", "cn", "cranknicolson"}, "The trapezoidal rule"},
       {from_text("0 0; 1/2 1/2", "1/2 1/2")}},
      {{"heun", {"heun2", "heuneuler"}, "Heun's second-order method"},
       {from_text("0 0; 1 0", "1/2 1/2")}},
      {{"ssprk3", {"rk33", "erk33", "rk33-ssp"}, "Third order, strong-stability preserving"},
       {from_text("0 0 0; 1 0 0; 1/4 1/4 0", "1/6 1/6 2/3")}},
      {{"rk4", {"erk4"}, "The classical fourth-order method"},
       {from_text("0 0 0 0; 1/2 0 0 0; 0 1/2 0 0; 0 0 1 0", "1/6 1/3 1/3 1/6")}},
      {{"esdirk43", {}, "ESDIRK4(3)6L[2]SA of Kennedy and Carpenter (2016)"},
       {with_surd(esdirk43_matrix)}},
      {{"ars222",
        {"ars(2,2,2)", "ark222"},
        "The IMEX pair ARS(2,2,2) of Ascher, Ruuth and Spiteri (1997)"},
       {with_surd(ars222_implicit), with_surd(ars222_explicit)}},
      {{"ars443",
        {"ars(4,4,3)", "ark443"},
        "The IMEX pair ARS(4,4,3) of Ascher, Ruuth and Spiteri (1997)"},
       {from_text("0 0 0 0 0; 0 1/2 0 0 0; 0 1/6 1/2 0 0; 0 -1/2 1/2 1/2 0; 0 3/2 -3/2 1/2 1/2",
                  "0 3/2 -3/2 1/2 1/2"),
        from_text("0 0 0 0 0; 1/2 0 0 0 0; 11/18 1/18 0 0 0; 5/6 -5/6 1/2 0 0; 1/4 7/4 3/4 -7/4 0",
                  "1/4 7/4 3/4 -7/4 0")}},
      {{"ark324",
        {"ark3(2)4l[2]sa", "ark324l2sa", "ark3"},
        "The IMEX pair ARK3(2)4L[2]SA of Kennedy and Carpenter (2003)"},
       {ark324_implicit, ark324_explicit}},
      {{"ark436",
        {"ark4(3)6l[2]sa", "ark436l2sa", "ark4"},
        "The IMEX pair ARK4(3)6L[2]SA of Kennedy and Carpenter (2003)"},
       {ark436_implicit, ark436_explicit}}};
  return methods;
}

}  // namespace

std::vector<std::shared_ptr<const RungeKutta>> known_tableaux(std::string_view name) {
  const auto& entry = find_entry(catalog(), "Runge-Kutta method", name);
  std::vector<std::shared_ptr<const RungeKutta>> parts;
  for (const Maker& make : entry.value)
    parts.push_back(std::make_shared<const RungeKutta>(entry.about.name, make));
  return parts;
}

}  // namespace sdckit::detail

std::vector<sdckit::CatalogEntry> sdckit::runge_kutta_methods() {
  return detail::descriptions(detail::catalog());
}
