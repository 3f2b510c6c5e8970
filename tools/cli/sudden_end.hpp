#pragma once

namespace sdckit::cli {

/// Makes the program remove its temporary file when a signal ends it. When FLINT or GMP runs out of
/// memory it does the same, and gives its own message and exit status in place of their abort.
/// Call this before any arithmetic.
void prepare_for_sudden_end();

}  // namespace sdckit::cli
