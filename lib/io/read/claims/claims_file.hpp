#pragma once

#include <string_view>

#include "sdckit/claims.hpp"
#include "sdckit/support/words.hpp"

namespace sdckit::detail {

struct ClaimsFile {
  std::vector<Claim> claims;
  /// Columns that mean nothing to sdckit.
  Words ignored_columns;
};

/// From the bytes of a CSV or JSON table. What a row leaves out is taken from `defaults`.
/// Throws InputError with the line and the column of the first fault.
ClaimsFile read_claims(std::string_view bytes, const Claim& defaults);

/// The text of paper_claims.csv.
std::string_view paper_claims();

}  // namespace sdckit::detail
