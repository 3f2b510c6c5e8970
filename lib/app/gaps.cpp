#include "app/gaps.hpp"

#include <algorithm>

#include "sdckit/collocation/catalog.hpp"

namespace sdckit::app {

using namespace detail;

std::string Gap::reason() const { return plain_text(field(known, "reason")); }

void Gap::set(const std::string& key, Value value) {
  std::erase_if(known, [&](const Field& item) { return item.key == key; });
  known.push_back({key, std::move(value)});
}

Gap gap_for(const Method& method, const std::string& reason, int position) {
  Gap gap{position, {{"evidence", Evidence::undecided}, {"reason", reason}}};
  if (method.tableau || !method.rk.empty()) {
    gap.set("rk", method.tableau ? std::string(custom_name) : canonical(method.rk));
    return gap;
  }
  const bool is_family = method.custom_nodes.empty();
  gap.set("node_type", is_family ? name(method.node_type) : std::string(custom_name));
  if (is_family) gap.set("quad_type", name(method.quad_type));
  gap.set("M", method.nodes);
  gap.set("precond",
          method.custom_precond.empty() ? canonical(method.precond) : std::string(custom_name));
  gap.set("sweeps", method.sweeps);
  if (method.update) gap.set("update", name(*method.update));
  gap.set("explicit", unless_empty(canonical(method.explicit_precond)));
  if (method.start != InitialGuess::copy) gap.set("start", name(method.start));
  return gap;
}

Records with_gaps(Records records, const Gaps& gaps) {
  if (gaps.empty()) return records;
  const Record blank = records.at(0);
  Records all;
  auto next = records.begin();
  for (const Gap& gap : gaps) {
    for (; next != records.begin() + gap.position; ++next) all.push_back(std::move(*next));
    Record& record = all.emplace_back();
    for (const Field& item : blank) record.push_back({item.key, field(gap.known, item.key)});
    for (const char* key : {"evidence", "reason"}) {
      if (std::ranges::count(record, key, &Field::key) == 0)
        record.push_back({key, field(gap.known, key)});
    }
  }
  std::move(next, records.end(), std::back_inserter(all));
  return all;
}

}  // namespace sdckit::app
