#pragma once

#include <string_view>

#include "sdckit/claims.hpp"

namespace sdckit::detail {

/// From the bytes of a CSV or JSON table. What a row leaves out is taken from `defaults`.
/// Throws InputError with the line and the column of the first fault.
std::vector<Claim> read_claims(std::string_view bytes, const Claim& defaults);

/// The text of paper_claims.csv.
std::string_view paper_claims();

}  // namespace sdckit::detail
