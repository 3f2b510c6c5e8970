// The built-in Runge–Kutta methods and IMEX pairs.
#pragma once

#include "sdckit/collocation/tableaux/runge_kutta.hpp"

namespace sdckit::detail {

/// One method, or the implicit and then the explicit one of a pair. By any of its names.
std::vector<std::shared_ptr<const RungeKutta>> known_tableaux(std::string_view name);

}  // namespace sdckit::detail
