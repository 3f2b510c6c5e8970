#include "sdckit/collocation/tableaux/runge_kutta.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "sdckit/limits.hpp"
#include "sdckit/number/text/expression.hpp"

namespace sdckit::detail {

RungeKutta::Stages stages_of(const ButcherTableau& tableau) {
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

RungeKutta::RungeKutta(std::string name, std::function<Stages()> make)
    : name_(std::move(name)), make_(std::move(make)) {}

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

bool has_embedded(const Method& method) {
  return method.tableau && !method.tableau->b_embedded.empty() &&
         (!method.explicit_tableau || !method.explicit_tableau->b_embedded.empty());
}

Method embedded_method(const Method& method) {
  const auto embedded = [](const ButcherTableau& tableau) {
    return ButcherTableau{tableau.A, tableau.b_embedded};
  };
  Method result{.tableau = embedded(method.tableau.value())};
  if (method.explicit_tableau) result.explicit_tableau = embedded(*method.explicit_tableau);
  return result;
}

int RungeKutta::explicit_stages() const {
  return size() > 1 && std::ranges::all_of(Q().row(0), &Real::is_zero) ? 1 : 0;
}

}  // namespace sdckit::detail
