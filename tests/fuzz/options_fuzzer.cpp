// Any command line must be parsed, or refused with an sdckit::Error. Nothing is computed or
// written.
#include <cstdint>

#include "app/methods.hpp"
#include "cli/command_line.hpp"
#include "sdckit/analysis/claims/statement.hpp"

using namespace sdckit;
using namespace sdckit::cli;

namespace {

template <class Parse>
void try_parser(Parse parse) {
  try {
    parse();
  } catch (const Error&) {
    return;
  }
}

void parse_values(const Invocation& invocation) {
  const Arguments& arguments = invocation.arguments;
  for (const Option& option : all_options(invocation.verb)) {
    const std::string key = option.key();
    if (!arguments.has(key)) continue;
    if (key.ends_with("-file") || key == "--output" || key == "--plot") return;
    try_parser([&] { arguments.integers(key, "value", 1, 300); });
    try_parser([&] { arguments.point(key); });
    try_parser([&] { arguments.real(key); });
    try_parser(
        [&] { const detail::Statement claim(*arguments.text(key), detail::Quantity::Type::real); });
  }
  const Output checked(arguments, invocation.verb);
  Words notes;
  const std::vector<Method> methods = combinations(arguments, notes);
  describe(methods.front());
  describe(methods.back());
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try_parser([&] {
    const auto parsed =
        parse_command_line(detail::split({reinterpret_cast<const char*>(data), size}, ' '));
    if (const auto* invocation = std::get_if<Invocation>(&parsed)) parse_values(*invocation);
  });
  return 0;
}
