#include "sdckit/convergence.hpp"
#include "sdckit/spectrum.hpp"
#include "support.hpp"

using namespace sdckit;
using namespace sdckit::test;

TEST_CASE("every min-rho is proved to converge on the whole left half-plane") {
  for (const QuadType type : {QuadType::radau_right, QuadType::lobatto, QuadType::gauss}) {
    for (int size = type == QuadType::lobatto ? 2 : 1; size <= 12; ++size) {
      const Method method{.nodes = size, .quad_type = type, .precond = "min-rho"};
      INFO(label(method));
      const auto worst = spectrum(method, {.worst = true}).worst.value();
      CHECK(worst.a_convergent);
      CHECK(worst.evidence == Evidence::proved);
    }
  }
}

TEST_CASE("min-rho is at least as good as its prototype") {
  for (const Row& row : read_data("min_rho_prototype.csv")) {
    Method method = method_of(row);
    method.precond = "min-rho";
    INFO(label(method));
    const int on_waves = convergence(method, {.spectrum = {90, true}}).sweeps_needed.value();
    const int on_diffusion = convergence(method, {.spectrum = {0}}).sweeps_needed.value();
    CHECK(on_waves + 2 * on_diffusion <=
          std::stoi(row.at("imaginary")) + 2 * std::stoi(row.at("real")));
  }
}
