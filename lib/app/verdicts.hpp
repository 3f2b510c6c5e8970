#pragma once

#include "app/output.hpp"
#include "sdckit/claims.hpp"

namespace sdckit::cli {

/// Checks the claims on all cores, and returns a record for each.
detail::Records verdict_records(const std::vector<Claim>& claims, const Output& output);

}  // namespace sdckit::cli
