// Every preconditioner is one entry of registry() below.
#include <fmt/format.h>

#include "sdckit/collocation/catalog.hpp"
#include "sdckit/error.hpp"
#include "sdckit/limits.hpp"
#include "sdckit/method/chain.hpp"
#include "sdckit/method/classic/algebraic.hpp"
#include "sdckit/method/classic/min_search.hpp"
#include "sdckit/method/classic/published.hpp"
#include "sdckit/method/classic/time_stepping.hpp"
#include "sdckit/method/nilpotent/min_sr_s.hpp"
#include "sdckit/method/nilpotent/nearby_solution.hpp"
#include "sdckit/method/preconditioner.hpp"
#include "sdckit/method/tuned/tuned.hpp"
#include "sdckit/number/parse.hpp"
#include "sdckit/number/text/expression.hpp"

namespace sdckit::detail {
namespace {

struct Request {
  const Method& method;
  const SharedCollocation& nodes;
  std::string name;
  /// What follows the colon, or the K of "tuned-5".
  std::string argument;
};

using Factory = std::function<Preconditioner(const Request&)>;

Preconditioner repeat(Sweep sweep, int vanishes_after = 0) {
  return {.name = {}, .sweeps = {std::move(sweep)}, .vanishes_after = vanishes_after};
}

int block_size(const Request& request) {
  return request.nodes->size() - request.nodes->explicit_stages();
}

Sweep given(RealMatrix q_delta) {
  return {.q_delta = [matrix = std::move(q_delta)] { return matrix; }};
}

/// `find` runs once, when the diagonal is first needed.
Sweep found_later(const SharedCollocation& nodes, Reals (*find)(const Collocation&)) {
  return {.q_delta = [=, diagonal = std::make_shared<Reals>()] {
    if (diagonal->empty()) *diagonal = find(*nodes);
    return RealMatrix::from_diagonal(*diagonal);
  }};
}

Sweep min_sr_s_sweep(const Request& request) {
  if (request.method.solver == Solver::plain_double) {
    return found_later(request.nodes, approx_min_sr_s_in_double);
  }
  const auto solver = std::make_shared<MinSrS>(request.nodes, request.method.warm_start);
  return {.q_delta = [solver] { return RealMatrix::from_diagonal(solver->diagonal()); },
          .nilpotent_solution = solver.get()};
}

Preconditioner divisors(const Request& request, const std::vector<Rational>& list, int step = 0) {
  Preconditioner result{.name = {}, .sweeps = {}, .divisor_step = step};
  for (const Rational& divisor : list) {
    if (divisor.sign() == 0) throw InputError("a divisor must not be zero");
    result.sweeps.push_back(scaled_nodes(request.nodes, 1 / divisor));
  }
  return result;
}

Factory fixed_divisors(const std::vector<Rational>& list, int step = 0) {
  return [=](const Request& request) { return divisors(request, list, step); };
}

Preconditioner min_sr_flex(const Request& request) {
  std::vector<Rational> list;
  for (int k = 1; k <= request.nodes->size(); ++k) list.emplace_back(k);
  Preconditioner result = divisors(request, list);
  result.sweeps.push_back(min_sr_s_sweep(request));
  result.vanishes_after = request.nodes->size();
  return result;
}

Preconditioner listed_divisors(const Request& request) {
  const Words words = split(request.argument, ',');
  require_range("the number of divisors", length(words), 1, limits::sweeps);
  std::vector<Rational> list;
  for (const std::string& word : words) list.push_back(parse_rational(word));
  return divisors(request, list);
}

Reals diagonal_of(const std::string& text, const Request& request) {
  const Words words = split(text, ',');
  if (length(words) != request.nodes->size()) {
    throw NoSuchMethod(fmt::format("the diagonal has {} entries, but M = {}", words.size(),
                                   request.nodes->size()));
  }
  return parse_reals({words.begin(), words.end()});
}

Preconditioner nilpotent_near(const Request& request) {
  const auto solver =
      std::make_shared<NearbySolution>(request.nodes, diagonal_of(request.argument, request));
  return repeat({.q_delta = [solver] { return RealMatrix::from_diagonal(solver->diagonal()); },
                 .nilpotent_solution = solver.get()},
                block_size(request));
}

Preconditioner listed_diagonals(const Request& request) {
  const Words diagonals = split(request.argument, ';');
  require_range("the number of diagonals", length(diagonals), 1, limits::sweeps);
  Preconditioner result;
  for (const std::string& diagonal : diagonals) {
    result.sweeps.push_back({.q_delta = [entries = diagonal_of(diagonal, request)] {
      return RealMatrix::from_diagonal(entries);
    }});
  }
  return result;
}

Preconditioner tuned(const Request& request) {
  const Method& method = request.method;
  if (request.argument.empty() &&
      (chain_parts(method.precond).size() > 1 || method.precond.find('*') != std::string::npos))
    throw InputError("in a chain, " + request.name + " needs its K, as in " + request.name + "-4");
  const int sweeps =
      request.argument.empty()
          ? method.sweeps.value_or(request.nodes->size())
          : static_cast<int>(parse_integer("K", request.argument, 1, limits::sweeps));
  Preconditioner result =
      listed_diagonals({method,
                        request.nodes,
                        {},
                        std::string(tuned_diagonals(request.name, *request.nodes, sweeps))});
  result.sweeps.push_back(min_sr_s_sweep(request));
  result.name = fmt::format("{}-{}", request.name, sweeps);
  result.own_sweeps = sweeps;
  result.tuned_part = result.name;
  return result;
}

Preconditioner trapar(const Request& request) {
  Sweep sweep = scaled_nodes(request.nodes, Rational(1, 2));
  sweep.dtau = [nodes = request.nodes] { return scaled(nodes->nodes(), Rational(1, 2)); };
  return repeat(sweep);
}

Preconditioner published(const Request& request) {
  return repeat(given(RealMatrix::from_diagonal(published_diagonal(request.name, *request.nodes))));
}

Preconditioner min_search(const Request& request) {
  require_range("for min-search, M", request.nodes->size(), 1, min_search_node_limit);
  Preconditioner result = repeat(found_later(request.nodes, searched_diagonal));
  result.is_searched = true;
  return result;
}

/// A constant preconditioner, make(nodes, arguments...).
template <class Make, class... Arguments>
Factory constant(Make make, Arguments... arguments) {
  return [=](const Request& request) { return repeat(make(request.nodes, arguments...)); };
}

const Catalog<Factory>& registry() {
  static const Catalog<Factory> entries{
      {{"min-sr-ns", {"min-gt"}, "diag(tau)/M: Q - Q_Delta is nilpotent"},
       [](const Request& r) { return divisors(r, {r.nodes->size()}); }},
      {{"min-sr-s", {}, "The increasing diagonal that makes K_S nilpotent"},
       [](const Request& r) { return repeat(min_sr_s_sweep(r), block_size(r)); }},
      {{"min-sr-flex", {}, "diag(tau)/k in sweep k <= M, then min-sr-s"}, min_sr_flex},
      {{"jumper", {"fb"}, "diag(tau)/(2k)"}, fixed_divisors({2}, 2)},
      {{"flex-jumper", {"fb2", "flexjumper"}, "diag(tau), then diag(tau)/(2k - 2)"},
       fixed_divisors({1, 2}, 2)},
      {{"divisors:", {}, "diag(tau)/c_k, as in divisors:1,4,3,2; the last one repeats"},
       listed_divisors},
      {{"diag:", {}, "A diagonal, as in diag:0.1,0.2,0.3,0.4; ';' starts the next sweep"},
       listed_diagonals},
      {{"nilpotent:", {}, "The diagonal with a nilpotent K_S near nilpotent:0.32,0.089,0.18,0.23"},
       nilpotent_near},
      {{"dnodes", {"dnodes-1"}, "diag(tau)"}, fixed_divisors({1})},
      {{"dnodes-2", {"dnodes2"}, "diag(tau)/2"}, fixed_divisors({2})},
      {{"dnodes-3", {"dnodes3"}, "diag(tau)/3"}, fixed_divisors({3})},
      {{"dnodes-4", {"dnodes4"}, "diag(tau)/4"}, fixed_divisors({4})},
      {{"dnodes-5", {"dnodes5"}, "diag(tau)/5"}, fixed_divisors({5})},
      {{"iepar", {"bepar"}, "Implicit Euler from 0 to each node"}, fixed_divisors({1})},
      {{"trapar", {}, "The trapezoidal rule from 0 to each node"}, trapar},
      {{"qpar", {"qdiag"}, "The diagonal of Q"}, constant(diagonal_of_Q)},
      {{"gs", {"gaussseidel"}, "The lower triangle of Q"}, constant(lower_triangle_of_Q)},
      {{"exact", {}, "Q itself: the collocation method"}, constant(whole_matrix)},
      {{"pic", {"picard"}, "Zero: the Picard iteration"}, constant(scaled_nodes, Rational(0))},
      {{"ie", {"be"}, "Implicit Euler from node to node"}, constant(theta_method, Rational(1))},
      {{"ee", {"fe"}, "Explicit Euler from node to node"}, constant(theta_method, Rational(0))},
      {{"trap", {"cn"}, "The trapezoidal rule from node to node"},
       constant(theta_method, Rational(1, 2))},
      {{"lu", {}, "U^T, where Q^T = LU without pivoting"},
       [](const Request& r) { return repeat(lu_factor(r.nodes, 1), block_size(r)); }},
      {{"lu2", {}, "Twice lu"}, constant(lu_factor, 2)},
      {{"ldu", {}, "The diagonal of lu"}, constant(lu_diagonal)},
      {{"soe", {"leapfrog", "lf"}, "The second-order explicit two-step method"},
       constant(second_order_explicit)},
      {{"vdhs", {"min-vdhs"}, "Published by van der Houwen and Sommeijer (1991)"}, published},
      {{"min3", {"magic-numbers"}, "Published by Speck (2021)"}, published},
      {{"min", {"min-speck"}, "Published by Speck (2018)"}, published},
      {{"min-search", {}, "Where a direct search for a small rho(K_S) stalls; not proved"},
       min_search},
      {{"tuned",
        {},
        "For stiff problems: a diagonal for each of K sweeps; tuned-5 is that for K = 5"},
       tuned},
      {{"tuned-imex", {}, "The same for long IMEX steps, with --explicit pic"}, tuned}};
  return entries;
}

Preconditioner custom(const std::vector<NumberMatrix>& matrices, int size) {
  require_range("the number of sweeps", length(matrices), 1, limits::sweeps);
  Preconditioner result{.name = "custom", .sweeps = {}};
  for (const NumberMatrix& matrix : matrices) {
    const std::string which =
        fmt::format("the preconditioner of sweep {}", result.sweeps.size() + 1);
    if (matrix.rows() != size || matrix.cols() != size) {
      throw NoSuchMethod(
          fmt::format("{} is {} x {}, but M = {}", which, matrix.rows(), matrix.cols(), size));
    }
    if (!evaluate_expressions(matrix).is_lower_triangular()) {
      throw InputError(which + " is not lower triangular");
    }
    result.sweeps.push_back({.q_delta = [matrix] { return evaluate_expressions(matrix); }});
  }
  return result;
}

Preconditioner named(const std::string& text, const Method& method,
                     const SharedCollocation& nodes) {
  const auto colon = text.find(':');
  const std::string spelling = canonical(text);
  const auto dash = spelling.find_last_not_of("0123456789");
  const bool has_sweeps = spelling.starts_with("tuned-") && colon == std::string::npos &&
                          spelling[dash] == '-' && dash + 1 < spelling.size();
  const auto name_length = colon == std::string::npos ? colon : colon + 1;
  const auto& entry =
      find_entry(registry(), "preconditioner",
                 has_sweeps ? spelling.substr(0, dash) : text.substr(0, name_length));
  std::string argument = has_sweeps ? spelling.substr(dash + 1) : "";
  if (colon != std::string::npos) argument = text.substr(name_length);
  Preconditioner result = entry.value({method, nodes, entry.about.name, argument});
  if (result.name.empty()) result.name = entry.about.name + join(split_words(argument), "");
  return result;
}

}  // namespace

Sweep scaled_nodes(const SharedCollocation& collocation, const Rational& factor) {
  return {
      .q_delta = [=] { return RealMatrix::from_diagonal(scaled(collocation->nodes(), factor)); },
      .node_factor = factor,
      .integrates_constants = factor == Rational(1)};
}

Sweep whole_matrix(const std::shared_ptr<const Rule>& rule) {
  return {.q_delta = [=] { return rule->Q(); },
          .nonstiff_matrix = [=] { return RealMatrix(rule->size(), rule->size()); },
          .is_Q = true,
          .integrates_constants = true};
}

Preconditioner make_preconditioner(const Method& method, const SharedCollocation& collocation) {
  if (!method.custom_precond.empty()) return custom(method.custom_precond, collocation->size());
  return chained(method.precond,
                 [&](const std::string& text) { return named(text, method, collocation); });
}

Preconditioner make_explicit_preconditioner(const Method& method,
                                            const SharedCollocation& collocation) {
  const auto make_part = [&](const std::string& text) {
    Preconditioner part = named(text, method, collocation);
    // dtau cancels from a sweep, so in a chain it is left out.
    if (text != method.explicit_precond) part.sweeps[0].dtau = nullptr;
    return part;
  };
  Preconditioner result;
  try {
    result = method.custom_explicit.empty() ? chained(method.explicit_precond, make_part)
                                            : custom(method.custom_explicit, collocation->size());
  } catch (const NoSuchMethod& error) {
    throw NoSuchMethod(std::string("for the explicit part, ") + error.what());
  }
  for (const Sweep& sweep : result.sweeps) {
    // A nilpotent solution is slow to find, and has no zeros.
    if (sweep.nilpotent_solution != nullptr || !is_strictly_lower(sweep.q_delta())) {
      throw InputError(
          fmt::format("the explicit preconditioner must be strictly lower triangular, with a zero "
                      "diagonal as ee, pic and soe have, but {} is not",
                      method.custom_explicit.empty() ? quote(result.name) : "yours"));
    }
  }
  return result;
}

}  // namespace sdckit::detail

std::vector<sdckit::CatalogEntry> sdckit::preconditioners() {
  return detail::descriptions(detail::registry());
}
