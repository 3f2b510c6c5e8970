#pragma once

#include "sdckit/sweep/rule.hpp"
#include "sdckit/table.hpp"

namespace sdckit::test {

/// Also for a K that is not stable.
inline sweep::Rule<double> rule_of(const Method& method) {
  return sweep::Rule<double>::from_library(coefficient_table(method, {.to_tolerance = true}));
}

}  // namespace sdckit::test
