#include "cli/process.hpp"

#include <flint/flint.h>
#include <gmp.h>
#include <unistd.h>

#include <atomic>
#include <csignal>
#include <cstdlib>
#include <string_view>

#include "cli/command_line.hpp"
#include "io/write/output_file.hpp"

namespace sdckit::cli {
namespace {

/// The signal's own action follows, so that a shell sees how the program ended.
void end_by_signal(int number) {
  detail::remove_temporary_file();
  std::signal(number, SIG_DFL);
  std::raise(number);
}

/// These libraries are written in C, so no exception can pass through them.
void* checked(void* memory, bool is_empty) {
  if (memory != nullptr || is_empty) return memory;
  // Several threads may run out at once, and only the first reports it.
  static std::atomic<bool> is_ending = false;
  while (is_ending.exchange(true)) pause();
  detail::remove_temporary_file();
  constexpr std::string_view message = "sdckit: error: out of memory\n";
  [[maybe_unused]] const auto written = write(STDERR_FILENO, message.data(), message.size());
  _exit(static_cast<int>(ExitStatus::bad_input));
}

void* allocate(std::size_t size) { return checked(std::malloc(size), size == 0); }

void* allocate_zeroed(std::size_t count, std::size_t size) {
  return checked(std::calloc(count, size), count == 0 || size == 0);
}

void* reallocate(void* memory, std::size_t size) {
  return checked(std::realloc(memory, size), size == 0);
}

}  // namespace

void prepare_for_sudden_end() {
  // Batch systems send the last three when a job's time is nearly over.
  for (const int number : {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGALRM, SIGXCPU, SIGUSR1, SIGUSR2}) {
    // Under nohup, or in the background of a script, some are ignored and must stay so.
    if (std::signal(number, SIG_IGN) != SIG_IGN) std::signal(number, end_by_signal);
  }
  __flint_set_memory_functions(allocate, allocate_zeroed, reallocate, std::free);
  mp_set_memory_functions(
      allocate,
      [](void* memory, std::size_t /*old_size*/, std::size_t size) {
        return reallocate(memory, size);
      },
      nullptr);
}

}  // namespace sdckit::cli
