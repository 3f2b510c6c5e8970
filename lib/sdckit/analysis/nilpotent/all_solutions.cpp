#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <numeric>

#include "sdckit/analysis/nilpotent/path_tracker.hpp"
#include "sdckit/analysis/nilpotent/solutions.hpp"
#include "sdckit/support/parallel.hpp"
#include "sdckit/support/phase.hpp"

namespace sdckit::detail {
namespace {

/// Sets the box of each path that ends in a solution. Returns those that may yet lead to one.
std::vector<int> follow(const MinorSystem& system, int level, const std::vector<int>& paths,
                        std::vector<SolutionBox>& boxes) {
  const PathTracker track = path_tracker(system, level);
  std::vector<char> is_open(paths.size());
  // In double, a path to a large solution is lost just as one to infinity is. So only a path that a
  // wider type loses too is taken for one of those, and only where they are known to exist.
  const bool may_give_up = level > 0 && !system.singular_nodes.empty();
  const int batch = level == 0 ? 2000 : 100;
  for (int first = 0; first < length(paths); first += batch) {
    const Phase phase(fmt::format("{} path {} of {}", level == 0 ? "following" : "again following",
                                  first + 1, paths.size()));
    parallel_for(std::min(batch, length(paths) - first), [&](int i) {
      checkpoint();
      const int path = paths[first + i];
      const Unknowns end = track(path);
      std::optional<SolutionBox> box = end.empty() ? std::nullopt : certify(system, end);
      is_open[first + i] = static_cast<char>(end.empty() ? !may_give_up : !box);
      if (box) boxes[path] = std::move(*box);
    });
  }
  std::vector<int> open;
  for (int i = 0; i < length(paths); ++i) {
    if (is_open[i] != 0) open.push_back(paths[i]);
  }
  return open;
}

std::string why_incomplete(const MinorSystem& system, int found) {
  if (system.singular_nodes.empty()) {
    return fmt::format(
        "{} of the {} paths led to no simple solution of their own, even at a higher precision; "
        "the system has a multiple solution or one at infinity, or is very near to that",
        system.most_solutions() - found, system.most_solutions());
  }
  return fmt::format(
      "the minor of Q on node{} {} is 0{}, so there are fewer than {} solutions, and no count can "
      "show that these are all",
      system.singular_nodes.size() > 1 ? "s" : "", fmt::join(system.singular_nodes, ", "),
      system.is_exactly_singular ? "" : " to over 100 digits", system.most_solutions());
}

}  // namespace

std::vector<SolutionBox> solution_boxes(const MinorSystem& system) {
  std::vector<SolutionBox> boxes(system.most_solutions());
  std::vector<int> paths(boxes.size());
  std::iota(paths.begin(), paths.end(), 0);
  for (int level = 0; level < tracker_levels && !paths.empty(); ++level) {
    paths = follow(system, level, paths, boxes);
    // Either of two paths with one end may be the one that has jumped.
    for (const auto& [first, second] : overlaps(boxes)) paths.insert(paths.end(), {first, second});
    std::ranges::sort(paths);
    paths.erase(std::unique(paths.begin(), paths.end()), paths.end());
  }
  for (const auto& pair : overlaps(boxes)) boxes[pair.second].centre.clear();
  std::erase_if(boxes, [](const SolutionBox& box) { return box.centre.empty(); });
  return boxes;
}

Method nodes_of(const Method& method) {
  return {.nodes = method.nodes,
          .node_type = method.node_type,
          .quad_type = method.quad_type,
          .custom_nodes = method.custom_nodes};
}

SolutionList all_solutions(const SharedCollocation& collocation) {
  const MinorSystem system(*collocation);
  const std::vector<SolutionBox> boxes = solution_boxes(system);
  SolutionList list{length(boxes), {}, {}};
  if (!holds_every_solution(system, boxes))
    list.why_incomplete = why_incomplete(system, list.count);
  const PrecisionScope precision(minor_bits);
  for (const SolutionBox& box : boxes) {
    if (!box.is_real) continue;
    ProvedDiagonal& diagonal = list.real.emplace_back();
    for (int i = 0; i < system.size; ++i) {
      const Real y = Rational::from_double(box.centre[i].real());
      diagonal.push_back(Real(Rational::from_double(system.scales[i])) /
                         widened(y, y * Real(Rational::from_double(box.radius))));
    }
  }
  std::ranges::sort(list.real, {}, [](const ProvedDiagonal& each) { return approx(each); });
  return list;
}

}  // namespace sdckit::detail
