#pragma once

#include "sdckit/sweep/rule.hpp"
#include "sdckit/table.hpp"

namespace sdckit::test {

/// With K = M by default.
inline sweep::Rule<double> rule_of(Method method) {
  method.sweeps = describe(method).sweeps;
  return sweep::Rule<double>::from_library(coefficient_table(method));
}

}  // namespace sdckit::test
