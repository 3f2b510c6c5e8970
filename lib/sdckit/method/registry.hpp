// The named preconditioners. Other code asks their recipes, and never tests a name.
#pragma once

#include "sdckit/collocation/catalog.hpp"
#include "sdckit/method/preconditioner.hpp"

namespace sdckit::detail {

/// All that sdckit knows about a named preconditioner.
struct Recipe {
  struct Input {
    const Method& method;
    const SharedCollocation& nodes;
    const PrecondTerm& term;
  };
  std::function<Preconditioner(const Input&)> make;
  PrecondArgument takes = PrecondArgument::none;
  /// Its colour in every picture, or empty for any that is free.
  std::string_view colour{};
};

const Catalog<Recipe>& registry();
const Recipe& recipe_of(const PrecondTerm& term);

/// Whether every sweep is MIN-SR-S.
bool is_min_sr_s(const ParsedPrecond& precond);

}  // namespace sdckit::detail
