#pragma once

#include <string_view>

namespace sdckit::detail {

/// Tells this thread's ProgressListener, if it has one.
void report_progress(std::string_view message);

}  // namespace sdckit::detail
