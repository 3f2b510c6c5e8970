#include "io/write/code/module_names.hpp"

#include <fmt/format.h>

#include "sdckit/support/words.hpp"

namespace sdckit::detail {
namespace {

/// Fortran ignores letter case. Inside a module, its name hides an intrinsic procedure.
bool is_taken_in_fortran(const std::string& module, bool has_lookup) {
  const std::string name = replaced(canonical(module), "-", "_");
  const bool is_part =
      name.starts_with("part_") && name.find_first_not_of("0123456789", 5) == std::string::npos;
  return is_part || is_among(name, "wp reshape selected_real_kind") ||
         (has_lookup &&
          is_among(
              name,
              "achar adjustl allocated iachar index iso_fortran_env len len_trim lge lle merge "
              "min present real size sdckit_fail sdckit_find_table sdckit_is_among sdckit_pick "
              "sdckit_qdelta_explicit_for_sweep sdckit_qdelta_for_sweep sdckit_table"));
}

/// The look-up includes the C library, which has hundreds of global names. These are the words.
bool is_taken_in_cpp(const std::string& name, bool has_lookup) {
  return has_lookup && is_among(name.substr(0, name.find(':')),
                                "abort abs basename div exit free index rand random remove rename "
                                "rewind select system");
}

}  // namespace

void require_module_name(std::string_view language, const std::string& name, bool has_lookup) {
  const std::string module = replaced(name, "::", "_");
  const auto reject = [&](std::string_view what, std::string_view cause) {
    throw InputError(fmt::format("{} cannot name a {}: {}", quote(module), what, cause));
  };
  if (language == "fortran" && (module.size() > 63 || module.starts_with('_')))
    reject("Fortran module", "a name starts with a letter, and has at most 63 characters");
  if (language == "fortran" && is_taken_in_fortran(module, has_lookup))
    reject("Fortran module", "the language or the code uses it");
  if (language == "julia") require_julia_name(module, has_lookup);
  if (language == "cpp" && is_taken_in_cpp(name, has_lookup))
    reject("C++ namespace", "the C library uses it");
}

}  // namespace sdckit::detail
