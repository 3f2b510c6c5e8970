#pragma once

#include <functional>

namespace sdckit::app {

/// Runs the work, and says whether other programs kept it from the cores for a tenth of its time.
bool is_disturbed(const std::function<void()>& work);

}  // namespace sdckit::app
