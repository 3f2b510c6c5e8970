// Any command line must be parsed, or refused with an sdckit::Error. Nothing is computed or
// written.
#include <cstdint>

#include "app/methods.hpp"
#include "cli/command_line.hpp"
#include "sdckit/analysis/claims/statement.hpp"

using namespace sdckit;
using namespace sdckit::app;

namespace {

template <class Parse>
void try_parser(Parse parse) {
  try {
    parse();
  } catch (const Error&) {
    return;
  }
}

void check(const Request& request) {
  for (const Parameter* option : request.parameters()) {
    if (!option->is_given()) continue;
    if (option->placeholder == "FILE" || option->placeholder == "DIR") return;
    try_parser([&] { integers_in("value", 1, 300)(*option); });
    try_parser([&] { parse_as<ComplexNumber>(*option); });
    try_parser([&] { parse_as<double>(*option); });
    try_parser(
        [&] { const detail::Statement claim(option->text(), detail::Quantity::Type::real); });
  }
  const Frontend silent{[](std::string_view, std::string_view) {}};
  const Output checked(request, silent);
  Words notes;
  const std::vector<Method> methods = combinations(request, notes);
  describe(methods.front());
  describe(methods.back());
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try_parser([&] {
    const auto parsed =
        cli::parse_command_line(detail::split({reinterpret_cast<const char*>(data), size}, ' '));
    if (const auto* request = std::get_if<0>(&parsed)) check(**request);
  });
  return 0;
}
