#include "app/verdicts.hpp"

#include "app/batch.hpp"
#include "io/record/result_fields.hpp"

namespace sdckit::cli {

detail::Records verdict_records(const std::vector<Claim>& claims, const Output& output) {
  detail::Records records(claims.size());
  std::vector<Task> tasks;
  for (std::size_t i = 0; i < claims.size(); ++i) {
    tasks.push_back(
        {detail::quote(claims[i].name), static_cast<double>(claims[i].method.nodes), [&, i] {
           records[i] = detail::record_of(claims[i], verify(claims[i], output.number_format()));
         }});
  }
  run_tasks(tasks, output);
  return records;
}

}  // namespace sdckit::cli
