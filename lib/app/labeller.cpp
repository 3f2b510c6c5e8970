#include "app/labeller.hpp"

#include <fmt/format.h>

#include "io/write/plot/lettering.hpp"

namespace sdckit::app {

Labeller::Labeller(const MethodOptions& options, Words compared, bool joins_sizes)
    : preconds_(options.precond.or_default()),
      tableaux_(options.rk.or_default()),
      joins_sizes_(joins_sizes) {
  if (options.tableau_file) tableaux_.emplace_back();
  if (options.precond_file || (preconds_.empty() && tableaux_.empty())) preconds_.emplace_back();
  std::ranges::move(compared, std::back_inserter(tableaux_));
}

void Labeller::add(const Method& method, const MethodInfo& info) {
  const bool is_sdc = info.rk.empty();
  const Words& names = is_sdc ? preconds_ : tableaux_;
  const bool is_from_file = method.tableau || !method.custom_precond.empty();
  auto name = std::ranges::find(names, is_from_file ? "" : (is_sdc ? method.precond : method.rk));
  if (name == names.end()) name = std::ranges::find(names, "");
  const int index = static_cast<int>(name - names.begin()) + (is_sdc ? 0 : length(preconds_));
  const std::string curve =
      fmt::format("{} {} {} {} {} {}", index, method.precond, info.node_type, info.quad_type,
                  joins_sizes_ ? 0 : info.nodes, method.sweeps.value_or(0));
  const int curve_index = curves_.try_emplace(curve, length(curves_)).first->second;
  entries_.push_back({index, curve_index, method_label(method_record(info))});
}

MethodLabels Labeller::assign(const Words& labels) const {
  if (labels.empty()) return {};
  if (entries_.empty())
    throw InputError("--label needs methods that are named by -p, --rk or a file");
  const int names = length(preconds_) + length(tableaux_);
  const bool are_whole = length(labels) != names;
  if (are_whole && labels.size() != curves_.size()) {
    throw InputError(fmt::format(
        "--label needs a text for each preconditioner or tableau ({}){}, but got {}", names,
        length(curves_) == names ? ""
                                 : fmt::format(" or for each method drawn ({})", curves_.size()),
        labels.size()));
  }
  MethodLabels assigned;
  for (const Entry& entry : entries_)
    assigned.push_back({labels.at(are_whole ? entry.curve_index : entry.name_index), are_whole});
  return assigned;
}

Words Labeller::labels_of(const Records& results, const Words& labels) const {
  const MethodLabels assigned = assign(labels);
  Words texts(results.size());
  for (std::size_t i = 0; i < results.size() && !assigned.empty(); ++i) {
    const auto entry = std::ranges::find(entries_, method_label(results[i]), &Entry::method);
    if (entry != entries_.end()) texts[i] = assigned[entry - entries_.begin()].text;
  }
  return texts;
}

Words parse_labels(const Parameter& parameter) {
  for (const std::string& text : parameter.texts) {
    if (trimmed(text).empty()) throw InputError("--label needs a text, but it is empty");
    require_range("the length of a --label",
                  in_context("--label", [&] { return length(letters_of(text)); }), 1, 200);
  }
  return parameter.texts;
}

}  // namespace sdckit::app
