#include <cmath>

#include "app/methods.hpp"
#include "io/result_fields.hpp"
#include "sdckit/table/table_support.hpp"

namespace sdckit::app {
namespace {

struct TableauRequest : Request {
  using Request::Request;

  const Parameter& start = adopt(methods.start);
  const Parameter& name_space = adopt(destination.name_space);

  Answer run(const Output& output) const override {
    const Jobs jobs = select_methods(*this, output, [](const Method& method) {
      const Scheme scheme(method);
      require_promised_stability(scheme);
      return scheme.info();
    });
    double count = 0;
    for (const Job& job : jobs) count += std::pow(2 + job.info.nodes * job.info.sweeps, 2);
    output.require_room(count);
    return {records_of(run_batch(jobs, output, [&](const Job& job) {
      return butcher_tableau(job.method, output.number_format());
    }))};
  }
};

}  // namespace

Verb tableau_verb() {
  return {"tableau",
          "K sweeps as one Butcher tableau",
          "-M 2 -K 2 -p min-sr-flex --digits 6",
          Offer::tables(),
          make<TableauRequest>,
          [] { return fields_of(TableauReport()); }};
}

}  // namespace sdckit::app
