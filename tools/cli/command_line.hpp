// Splits the command line into a verb and its options, with CLI11.
#pragma once

#include <variant>

#include "app/verbs.hpp"
#include "io/write/output_file.hpp"

namespace sdckit::cli {

struct Invocation {
  Verb verb;
  Arguments arguments;
};

/// The verb's own options, then the shared ones.
Options all_options(const Verb& verb);

/// What to run, or what writes the help or the version. Throws InputError.
std::variant<Invocation, detail::WriteContent> parse_command_line(const Words& words);

/// Throws InputError for an unknown name.
Verb find_verb(const std::string& name);

}  // namespace sdckit::cli
