#include <csignal>
#include <new>

#include "cli/command_line.hpp"
#include "cli/process.hpp"
#include "io/write/terminal.hpp"

namespace {

using namespace sdckit;
using cli::ExitStatus;

ExitStatus run(const app::Words& words) {
  const auto parsed = cli::parse_command_line(words);
  if (const auto* write_text = std::get_if<detail::WriteContent>(&parsed)) {
    std::signal(SIGPIPE, SIG_DFL);
    detail::write_fitted(*write_text);
    return ExitStatus::done;
  }
  const app::Frontend terminal{
      detail::print_message, [](int tasks) { return std::make_unique<cli::StatusLine>(tasks); },
      // A reader that leaves may now end the program, as it does any other.
      [] { std::signal(SIGPIPE, SIG_DFL); }};
  return app::answer(*std::get<0>(parsed), terminal).is_no ? ExitStatus::answer_is_no
                                                           : ExitStatus::done;
}

int report(const char* message, ExitStatus status) {
  detail::print_message("error", message);
  return static_cast<int>(status);
}

}  // namespace

int main(int argc, char** argv) {
  // A file size limit should fail the write, not kill the process beside its temporary file.
  std::signal(SIGXFSZ, SIG_IGN);
  // Nor may a closed pipe end it before its files are written.
  std::signal(SIGPIPE, SIG_IGN);
  cli::prepare_for_sudden_end();
  try {
    return static_cast<int>(run({argv + 1, argv + argc}));
  } catch (const SolverError& error) {
    return report(error.what(), ExitStatus::answer_is_no);
  } catch (const std::bad_alloc&) {
    return report("out of memory", ExitStatus::bad_input);
  } catch (const std::exception& error) {
    return report(error.what(), ExitStatus::bad_input);
  }
}
