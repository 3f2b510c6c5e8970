// ARK3(2)4L[2]SA and ARK4(3)6L[2]SA (Kennedy and Carpenter 2003).
//
// Their irrational entries are published as fractions that are right to about 25 digits, and as
// such make a method of order 0. Here the free entries are those fractions, and the others are
// solved for from the conditions that define them, which moves none by more than 10⁻²².
#pragma once

#include "sdckit/collocation/tableaux/runge_kutta.hpp"

namespace sdckit::detail {

RungeKutta::Stages ark324_implicit();
RungeKutta::Stages ark324_explicit();
RungeKutta::Stages ark436_implicit();
RungeKutta::Stages ark436_explicit();

}  // namespace sdckit::detail
