// Matrices that take a polynomial's values at distinct `nodes` to its values, derivatives or
// integrals at `points`. They have a row per point and a column per node, and are correctly
// rounded. Nodes and points may lie anywhere. For Eigen matrices see matrices.hpp.
#pragma once

#include "sdckit/number.hpp"

namespace sdckit {

NumberMatrix interpolation_matrix(const Numbers& nodes, const Numbers& points,
                                  const NumberFormat& format);

NumberMatrix differentiation_matrix(const Numbers& nodes, const Numbers& points,
                                    const NumberFormat& format, int order = 1);

/// The integrals run from `start` to each point.
NumberMatrix integration_matrix(const Numbers& nodes, const Numbers& points,
                                const NumberFormat& format, const Number& start = 0);

}  // namespace sdckit
