// From the bytes of a file to the one meaning that it can have.
#pragma once

#include <functional>

#include "io/read/grammar/arrays.hpp"
#include "io/read/own/own_files.hpp"
#include "sdckit/number/real.hpp"

namespace sdckit::detail {

/// Calls `interpret` with the arrays of the file: those under `keys` in JSON or in sdckit's CSV,
/// and else what the grammar finds. Where a comma may be a decimal mark or a separator, it is
/// called for both, and must throw InputError for just one.
void interpret_file(const Contents& contents, const Words& keys,
                    const std::function<void(Arrays)>& interpret);

/// The keys with "_explicit" appended, if the file is JSON or sdckit's CSV and has the first.
std::optional<Words> explicit_keys(const Contents& contents, Words keys);

/// The rows of all the arrays. Empty cells at the ends of a row are padding; one between two
/// numbers is a missing value, and an error.
Rows gapless_rows(const Arrays& arrays);

/// The value of an entry. An error names the line.
Real value_in(const Row& row, const std::string& entry);

bool all_have(const Rows& rows, int width);

/// Keeps the column that the header calls by one of the `names`, and says whether there is one.
bool pick_column(Array& array, std::string_view names);

}  // namespace sdckit::detail
