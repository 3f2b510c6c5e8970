// Times one piece of work inside the process, for compare.py. Usage: WORK THREADS SIZE [DIGITS].
// Prints the best time in seconds, the peak memory in MB, and a value by which to check the result.
#include <fmt/format.h>
#include <omp.h>

#include <chrono>
#include <fstream>
#include <map>

#include "sdckit/design/proof.hpp"
#include "sdckit/order.hpp"
#include "sdckit/region.hpp"
#include "sdckit/solve.hpp"
#include "sdckit/spectrum.hpp"
#include "sdckit/stability.hpp"
#include "sdckit/support/parallel.hpp"
#include "sdckit/support/words.hpp"
#include "sdckit/table.hpp"

namespace {

using namespace sdckit;

double trace_of_q_delta(const Method& method, const NumberFormat& format) {
  double trace = 0;
  for (const Number& entry : coefficient_table(method, {.format = format}).QDelta[0].diagonal())
    trace += entry.as<double>();
  return trace;
}

double min_sr_s(int size, const NumberFormat& format) {
  return trace_of_q_delta({.nodes = size}, format);
}

double collocation(int size, const NumberFormat& format) {
  return trace_of_q_delta({.nodes = size, .precond = "pic"}, format);
}

/// Every family and every M from 2 to `most`, the largest first.
double all_families(int most, const NumberFormat& format) {
  std::vector<Method> methods;
  for (int size = most; size >= 2; --size) {
    for (const NodeType node_type : node_types()) {
      for (const QuadType quad_type : quad_types())
        methods.push_back({.nodes = size, .node_type = node_type, .quad_type = quad_type});
    }
  }
  detail::parallel_for(detail::length(methods),
                       [&](int i) { trace_of_q_delta(methods[i], format); });
  return detail::length(methods);
}

double stability_grid(int points, const NumberFormat& /*format*/) {
  const GridOptions options{
      .window = Window{-45, 5, -35, 35}, .re_points = points, .im_points = points};
  return grid({.precond = "min-sr-flex"}, options).values[points / 3];
}

double allen_cahn(int points, const NumberFormat& /*format*/) {
  const SolveOptions options{
      .problem = "allen-cahn", .steps = {100}, .parameters = {{"grid-points", points}}};
  return solve({.precond = "min-sr-flex"}, options).runs[0].error.value().as<double>();
}

double burgers(int points, const NumberFormat& /*format*/) {
  const SolveOptions options{
      .problem = "burgers", .steps = {100}, .parameters = {{"grid-points", points}}};
  return solve({.explicit_precond = "pic"}, options).runs[0].error.value().as<double>();
}

double imex_limits(int size, const NumberFormat& /*format*/) {
  return stability({.nodes = size, .precond = "lu", .explicit_precond = "ee"}, {.growth = "0.1"})
      .imex.value()
      .explicit_radius.value.value()
      .as<double>();
}

/// How many of the two are proved.
double theorems(int size, const NumberFormat& /*format*/) {
  const auto count = [&](const char* precond, const char* quantity) {
    return detail::is_proved({"", {.nodes = size, .precond = precond}, quantity, "true"}) ? 1 : 0;
  };
  return count("min-sr-ns", "nonstiff_nilpotent") + count("min-sr-flex", "stiff_nilpotent");
}

double spectra(int size, const NumberFormat& format) {
  return spectrum({.nodes = size}, {.format = format}).rounded.value().rho_stiff.as<double>();
}

double verdict(int size, const NumberFormat& format) {
  return stability({.nodes = size, .precond = "min-sr-flex"}, {.format = format})
      .max_imaginary_axis.as<double>();
}

/// On two nodes the tableau is rational.
double value_of_R(int size, const NumberFormat& /*format*/) {
  const Method method{.nodes = size, .precond = "min-sr-ns", .sweeps = 4};
  return stability(method, {.at = ComplexNumber{-1, 0}}).value.value().re.as<double>();
}

double order_of(int size, const NumberFormat& /*format*/) {
  return order({.nodes = size, .precond = "min-sr-ns"}).order;
}

/// getrusage() would count the parent's memory too.
double peak_megabytes() {
  std::ifstream status("/proc/self/status");
  for (std::string word; status >> word;) {
    if (word == "VmHWM:" && status >> word) return std::stod(word) / 1024;
  }
  return std::nan("");
}

}  // namespace

int main(int argc, char** argv) try {
  using Clock = std::chrono::steady_clock;
  const std::map<std::string, double (*)(int, const NumberFormat&)> works{
      {"min-sr-s", min_sr_s},       {"collocation", collocation}, {"families", all_families},
      {"grid", stability_grid},     {"allen-cahn", allen_cahn},   {"theorems", theorems},
      {"spectrum", spectra},        {"stability", verdict},       {"burgers", burgers},
      {"imex-limits", imex_limits}, {"function", value_of_R},     {"order", order_of}};
  const detail::Words words(argv + 1, argv + argc);
  omp_set_num_threads(std::stoi(words.at(1)));
  const NumberFormat format =
      words.size() > 3 ? NumberFormat::decimal(std::stoi(words[3])) : NumberFormat::of<double>();
  double best = HUGE_VAL;
  double value = 0;
  // The library keeps no results between calls, so a repeat does all the work again.
  for (double total = 0; total < 1;) {
    const auto start = Clock::now();
    value = works.at(words[0])(std::stoi(words.at(2)), format);
    const double seconds = std::chrono::duration<double>(Clock::now() - start).count();
    best = std::min(best, seconds);
    total += seconds;
  }
  fmt::print("{} {} {}\n", best, peak_megabytes(), value);
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
