#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace sdckit::detail {

/// The exact -p text in what `design` wrote, as JSON, CSV or text, or a lone "divisors:…". Nothing
/// for other files.
std::optional<std::string> read_precond_text(std::string_view bytes);

}  // namespace sdckit::detail
