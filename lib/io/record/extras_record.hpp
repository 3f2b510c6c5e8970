// The keys that `coeffs --with` adds to a table, and those of `transfer`.
#pragma once

#include "io/record/table_fields.hpp"
#include "sdckit/transfer.hpp"

namespace sdckit::detail {

/// "dense", "inverse", "eigen" and "embedded".
Words extra_names();

/// Computes the extras of these names, and enters them with their evidence and warnings.
void add_extras(TableEntry& entry, const Words& names, const Method& method,
                const TableOptions& options);

Record record_of(const TransferReport& report);

}  // namespace sdckit::detail
