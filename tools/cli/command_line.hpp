// Turns the words of a command line into a request, with CLI11.
#pragma once

#include <variant>

#include "app/verbs.hpp"
#include "io/write/output_file.hpp"

namespace sdckit::cli {

enum class ExitStatus { done = 0, answer_is_no = 1, bad_input = 2 };

/// The request, or what writes the help or the version. Throws InputError.
std::variant<std::unique_ptr<app::Request>, detail::WriteContent> parse_command_line(
    const app::Words& words);

}  // namespace sdckit::cli
