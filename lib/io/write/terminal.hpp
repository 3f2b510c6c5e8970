#pragma once

#include <cstdio>
#include <string_view>

#include "io/write/output_file.hpp"

namespace sdckit::detail {

/// In characters; 0 unless the stream goes to a terminal.
int terminal_width(std::FILE* stream);

/// Writes text for people to standard output. On a terminal it is laid out to fit.
void write_fitted(const WriteContent& write_text);

/// "sdckit: KIND: MESSAGE" on standard error, as one line unless that is a terminal.
void print_message(std::string_view kind, std::string_view message);

}  // namespace sdckit::detail
