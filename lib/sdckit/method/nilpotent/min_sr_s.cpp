// MIN-SR-S: the increasing diagonal that makes K_S nilpotent.
//
// The system has many solutions, and Newton's method finds the increasing one only from a close
// start. So the solution is followed from the smallest M upwards, each start fitted to the last
// solutions. Only the result is proved, by Krawczyk's test, and checked to increase.
#include "sdckit/method/nilpotent/named_solutions.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>

#include "sdckit/error.hpp"
#include "sdckit/method/nilpotent/approx_roots.hpp"
#include "sdckit/optimise/optimise.hpp"
#include "sdckit/support/phase.hpp"
#include "sdckit/support/words.hpp"

namespace sdckit::detail {
namespace {

using Doubles = std::vector<double>;

/// The result of the paper's procedure in double depends on the last bits of its nodes.
Doubles rounded_block_nodes(const Collocation& collocation) {
  const PrecisionScope precision(64);
  const Doubles nodes = approx(collocation.nodes());
  return {nodes.begin() + collocation.explicit_stages(), nodes.end()};
}

/// The paper's start: fit a power law to (τ, M·d), and evaluate it on the new nodes.
Doubles power_law_start(const Collocation& from, const Doubles& diagonal, const Collocation& to) {
  Doubles heights = diagonal;
  for (double& height : heights) height *= from.size();
  const PowerLaw law = fit_power_law(rounded_block_nodes(from), heights);
  Doubles start = rounded_block_nodes(to);
  for (double& t : start) t = law.scale * std::pow(t, law.exponent) / to.size();
  return start;
}

struct Solved {
  Doubles nodes;
  Doubles diagonal;
  int size;
};

/// Whether the last two solutions are enough for the close fit.
bool foretells_closely(std::span<const Solved> solved) {
  return solved.size() > 1 && solved.back().size >= 8;
}

/// Fits log(M·d_i/τ_i) as a function of x = i/M. The close fit was found by trial, and predicts the
/// solution for 2M to 5% in all families. For small M, a parabola in log x is used. Newton's method
/// forgives a smooth error in the start but not a rough one, so interpolation would be worse.
Doubles fitted_start(std::span<const Solved> solved, const Collocation& to) {
  const bool is_close = foretells_closely(solved);
  const auto terms = [&](int index, double size) {
    const double i = index + 1 + to.explicit_stages();
    const double logarithm = std::log(i / size);
    const double power = std::pow(i / size, 2.0 / 3);
    if (is_close) {
      return Doubles{1,     logarithm,   power,   power * power, power * power * power,
                     1 / i, 1 / (i * i), 1 / size};
    }
    Doubles row{1, logarithm, logarithm * logarithm};
    row.resize(std::min(3, length(solved.back().nodes)));
    return row;
  };
  std::vector<Doubles> rows;
  Doubles profile;
  for (const auto& [nodes, diagonal, size] : solved.last(is_close ? 2 : 1)) {
    for (int i = 0; i < length(nodes); ++i) {
      rows.push_back(terms(i, size));
      profile.push_back(std::log(size * diagonal[i] / nodes[i]));
    }
  }
  const Doubles fit = fit_linear(rows, profile);
  Doubles start = approx_block_nodes(to);
  for (int i = 0; i < length(start); ++i) {
    const Doubles row = terms(i, to.size());
    start[i] *= std::exp(std::inner_product(row.begin(), row.end(), fit.begin(), 0.0)) / to.size();
  }
  return start;
}

/// A large correction means that Newton jumped to another branch, which may increase too.
bool stayed_near(const NilpotentDiagonal& root, const Doubles& expected) {
  return std::ranges::equal(root.approx_diagonal(), expected,
                            [](double a, double b) { return std::abs(a / b - 1) < 0.25; });
}

/// The same ratios d_i/τ_i on as many other nodes.
Doubles moved_start(const Collocation& from, const Doubles& diagonal, const Collocation& to) {
  const Doubles old_nodes = approx_block_nodes(from);
  Doubles start = approx_block_nodes(to);
  for (int i = 0; i < length(start); ++i) start[i] *= diagonal[i] / old_nodes[i];
  return start;
}

/// The system has other solutions too, so the order is checked every time.
std::optional<NilpotentDiagonal> increasing_root(SharedCollocation collocation,
                                                 const Doubles& start) {
  auto root = NilpotentDiagonal::search_in_family(std::move(collocation), start);
  if (root && !std::ranges::is_sorted(root->approx_diagonal())) return std::nullopt;
  return root;
}

/// With one unknown, d is the last entry of Q.
Doubles smallest_diagonal(const Collocation& smallest) {
  return {smallest.Q().diagonal().back().approx()};
}

/// Follows the solution from the family's smallest size up to `target`. A step in M that fails is
/// halved. `nullopt` when even a step of one fails.
std::optional<NilpotentDiagonal> continue_in_size(const SharedCollocation& target,
                                                  WarmStart warm_start) {
  const Family family = *target->family();
  const auto member = [&](int size) {
    return size == family.size ? target : std::make_shared<const Collocation>(family.resized(size));
  };
  const SharedCollocation smallest = member(family.smallest_size());
  auto root = increasing_root(smallest, smallest_diagonal(*smallest));
  std::vector<Solved> solved;
  while (root && root->collocation().size() < family.size) {
    const int size = root->collocation().size();
    solved.push_back({approx_block_nodes(root->collocation()), root->approx_diagonal(), size});
    int next = family.size;
    while (next > 2 * size) next = (next + 1) / 2;
    if (warm_start == WarmStart::power_law) next = size + 1;
    std::optional<NilpotentDiagonal> larger;
    for (; !larger && next > size; next = (size + next) / 2) {
      const SharedCollocation to = member(next);
      const Doubles expected = fitted_start(solved, *to);
      larger = increasing_root(
          to, warm_start == WarmStart::doubling
                  ? expected
                  : power_law_start(root->collocation(), solved.back().diagonal, *to));
      if (larger && foretells_closely(solved) && !stayed_near(*larger, expected)) larger.reset();
    }
    root = std::move(larger);
  }
  return root;
}

/// Moves the nodes in a straight line from those of `root` to `target`, and follows the solution.
/// The order may be lost on the way; the caller checks it at the end.
std::optional<NilpotentDiagonal> continue_in_nodes(NilpotentDiagonal root,
                                                   const SharedCollocation& target) {
  const Doubles origin = approx(root.collocation().nodes());
  const auto between = [&](double share) {
    if (share == 1) return target;
    const PrecisionScope exact(working_bits(), Exactness::unbounded);
    Reals nodes(origin.size());
    for (int i = 0; i < length(nodes); ++i) {
      const Rational first = Rational::from_double(origin[i]);
      nodes[i] = first + (target->nodes()[i].midpoint() - first) * Rational::from_double(share);
    }
    return std::make_shared<const Collocation>(nodes);
  };
  double done = 0;
  double stride = 0.125;
  for (int attempt = 0; done < 1; ++attempt) {
    if (attempt == 400 || stride < 0x1p-30) return std::nullopt;
    const double share = std::min(1.0, done + stride);
    const SharedCollocation to = between(share);
    const Doubles start = moved_start(root.collocation(), root.approx_diagonal(), *to);
    auto next = NilpotentDiagonal::search(to, start);
    if (next && stayed_near(*next, start)) {
      root = std::move(*next);
      done = share;
      stride *= 2;
    } else {
      stride /= 2;
    }
  }
  return root;
}

std::optional<NilpotentDiagonal> find_root(const SharedCollocation& target, WarmStart warm_start) {
  const PrecisionScope precision(64, Exactness::bounded);
  if (target->size() == target->explicit_stages() + 1)
    return increasing_root(target, smallest_diagonal(*target));
  if (target->family()) {
    if (auto root = continue_in_size(target, warm_start)) return root;
  }
  const Family legendre{NodeType::legendre, target->quad_type(), target->size()};
  auto root = continue_in_size(std::make_shared<const Collocation>(legendre), WarmStart::doubling);
  return root ? continue_in_nodes(std::move(*root), target) : std::nullopt;
}

}  // namespace

const Reals& MinSrS::diagonal() {
  return enclosures_.get([&] {
    const auto failure = [&](std::string_view cause) {
      return SolverError(fmt::format("MIN-SR-S: found no increasing solution for {}: {}",
                                     collocation_->label(), cause));
    };
    if (!root_) root_ = find_root(collocation_, warm_start_);
    if (!root_) throw failure("Newton's method failed, also by continuation from Legendre nodes");
    Reals diagonal = root_->enclose();
    for (int i = 0; i < length(diagonal); ++i) {
      if ((i == 0 ? diagonal[0] : diagonal[i] - diagonal[i - 1]).sign() != 1) {
        throw failure(fmt::format("the solution continued from Legendre nodes falls at entry {}",
                                  i + 1 + collocation_->explicit_stages()));
      }
    }
    diagonal.insert(diagonal.begin(), collocation_->explicit_stages(), Real());
    return diagonal;
  });
}

Reals approx_min_sr_s_in_double(const Collocation& collocation) {
  if (!collocation.family()) throw InputError("the double solver needs a node family");
  const Family family = *collocation.family();
  require_range("with the double solver, M", family.size, 1, 48);
  const PrecisionScope precision(128);
  auto from = std::make_unique<Collocation>(family.resized(family.smallest_size()));
  Doubles diagonal = smallest_diagonal(*from);
  while (from->size() < family.size) {
    auto to = std::make_unique<Collocation>(family.resized(from->size() + 1));
    const Phase phase(fmt::format("MIN-SR-S in double precision: M = {}", to->size()));
    diagonal =
        approx_determinant_root(approx(to->Q().trailing_block(to->explicit_stages()).entries()),
                                rounded_block_nodes(*to), power_law_start(*from, diagonal, *to));
    from = std::move(to);
  }
  Reals result(collocation.explicit_stages());
  for (const double d : diagonal) result.emplace_back(Rational::from_double(d));
  return result;
}

}  // namespace sdckit::detail
