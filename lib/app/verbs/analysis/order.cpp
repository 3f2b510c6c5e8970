#include "app/methods.hpp"
#include "io/result_fields.hpp"
#include "io/write/data/writers.hpp"
#include "sdckit/analysis/order/orders_within_rounding.hpp"

namespace sdckit::app {
namespace {

struct OrderRequest : Request {
  using Request::Request;

  Option<Number> tolerance{own, "--tolerance", "X",
                           "Count a condition as met when it fails by at most X (default 0; for a "
                           "tableau in long decimals, their rounding)"};
  const Parameter& start = adopt(methods.start);

  Answer run(const Output& output) const override {
    const Jobs jobs = select_methods(*this, output, [](const Method& method) {
      MethodInfo info = describe(method);
      require_order_size(info);
      return info;
    });
    const OrderOptions options{output.number_format(), tolerance.optional()};
    for (const Job& job : jobs) {
      const auto order_of = [](const RoundedInput& input) {
        return orders_within_rounding(input).nonlinear;
      };
      // Each try costs as much as the answer itself.
      if (jobs.size() > 8 || job.info.nodes * job.info.sweeps > 48) continue;
      if (const auto note = fewer_digits_note(job.method, job.info, order_of))
        output.remark("note", *note);
    }
    return {records_of(run_batch(jobs, output,
                                 [&](const Job& job) { return order(job.method, options); })),
            summary_of({"order", "order_is_lower_bound", "linear_order", "stage_order",
                        "implicit_order", "explicit_order", "embedded_order", "error_norm",
                        "evidence"})};
  }
};

}  // namespace

Verb order_verb() {
  return {"order",
          "The order of accuracy, from the order conditions",
          "-p min-sr-ns -K 1..5",
          Offer::rows(),
          make<OrderRequest>,
          [] { return fields_of(OrderReport()); }};
}

}  // namespace sdckit::app
