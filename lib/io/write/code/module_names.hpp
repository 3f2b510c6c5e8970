#pragma once

#include <string>
#include <string_view>

namespace sdckit::detail {

/// Throws InputError when code in `language` would not compile under this --namespace, because the
/// language or the code uses that name. `has_lookup` is that of the Document.
void require_module_name(std::string_view language, const std::string& name, bool has_lookup);

/// That check for Julia, where a module's name hides whatever else has it. The writer knows its
/// code.
void require_julia_name(const std::string& module, bool has_lookup);

}  // namespace sdckit::detail
