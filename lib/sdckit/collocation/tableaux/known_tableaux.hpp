// The Runge–Kutta methods and IMEX pairs that --rk can name.
#pragma once

#include "sdckit/collocation/tableaux/runge_kutta.hpp"

namespace sdckit::detail {

/// One method, or the implicit and then the explicit one of a pair. By any of its names.
std::vector<std::shared_ptr<const RungeKutta>> known_tableaux(std::string_view name);

RungeKutta::Stages ark324_implicit();
RungeKutta::Stages ark324_explicit();
RungeKutta::Stages ark436_implicit();
RungeKutta::Stages ark436_explicit();

}  // namespace sdckit::detail
