// From the bytes of a file to the one meaning that it can have.
#pragma once

#include <functional>

#include "io/read/method/arrays.hpp"
#include "io/read/method/method_files.hpp"

namespace sdckit::detail {

/// Calls `interpret` with the arrays of the file, as read_blocks() does. Of a file that sdckit
/// wrote, it gets only those under `keys`.
void interpret_file(const Contents& contents, const Words& keys,
                    const std::function<void(Arrays)>& interpret);

bool is_written_by_sdckit(const Contents& contents);

/// The keys with "_explicit" appended, if the file is JSON or sdckit's CSV and has the first.
std::optional<Words> explicit_keys(const Contents& contents, Words keys);

/// Makes an array of each column, in tables whose header names a column of one of the roles.
void split_named_columns(Arrays& arrays, const std::vector<Role>& roles);

/// Throws InputError for an empty cell before a number.
void require_no_gaps(const Arrays& arrays);

/// The value of an entry. An error names the line.
Real value_in(const Row& row, const Cell& cell);

/// Its entries, which are checked in that way.
Numbers numbers_in(const Row& row);

/// The nodes in one row or column. They lie in [0, 1], or in the `interval` if there is one.
NodeFile nodes_in(const Arrays& arrays, const Numbers& interval, std::optional<int> input_digits);

}  // namespace sdckit::detail
