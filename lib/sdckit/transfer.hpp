// Matrices between two sets of nodes on [0, 1], for multilevel codes. All are correctly rounded.
#pragma once

#include "sdckit/evidence.hpp"
#include "sdckit/method.hpp"

namespace sdckit {

struct TransferOptions {
  NumberFormat format{};
  /// The order of the derivative, or 0 for no such matrices.
  int derivative = 0;
  bool integration = false;
};

/// They take a polynomial's values at one set to its values, derivatives and integrals from 0 at
/// the other. Those not asked for are empty.
struct TransferMatrices {
  NumberMatrix interpolation;
  NumberMatrix differentiation;
  NumberMatrix integration;
};

struct TransferReport {
  MethodInfo from;
  MethodInfo to;
  Numbers from_nodes;
  Numbers to_nodes;
  TransferMatrices forward;
  TransferMatrices backward;
  Evidence evidence = Evidence::undecided;
};

/// Only the nodes of the two methods count.
TransferReport transfer(const Method& from, const Method& to, const TransferOptions& options = {});

}  // namespace sdckit
