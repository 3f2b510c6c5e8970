// Turns the words of a command line into a request, with CLI11.
#pragma once

#include <iosfwd>
#include <variant>

#include "app/verbs.hpp"
#include "io/write/output_file.hpp"

namespace sdckit::cli {

enum class ExitStatus { done = 0, answer_is_no = 1, bad_input = 2 };

/// The request, or what writes the help or the version. Throws InputError.
std::variant<std::unique_ptr<app::Request>, detail::WriteContent> parse_command_line(
    const app::Words& words);

void write_overview(std::ostream& out);
void write_help(std::ostream& out, const app::Verb& verb);
/// Each key of a result, with its meaning.
void write_keys(std::ostream& out, const app::Verb& verb);
/// In roff.
void write_man_page(std::ostream& out);

}  // namespace sdckit::cli
