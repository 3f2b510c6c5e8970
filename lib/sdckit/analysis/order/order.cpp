#include "sdckit/order.hpp"

#include "sdckit/analysis/order/order_conditions.hpp"
#include "sdckit/number/parse.hpp"

namespace sdckit {

using namespace detail;

OrderReport order(const Method& method, const OrderOptions& options) {
  const Scheme scheme(method);
  require_order_size(scheme.info());
  const Rational tolerance =
      options.tolerance ? parse_rational(options.tolerance->text()) : default_tolerance(method);
  if (tolerance.sign() < 0) throw InputError("the tolerance must not be negative");
  Evidence evidence = Evidence::proved;
  OrderReport result = decide(starting_bits(options.format) + 96, evidence, [&](Decider& decider) {
    const Orders orders = find_orders(scheme, tolerance, decider);
    OrderReport report{.method = scheme.info(),
                       .order = orders.nonlinear,
                       .order_is_lower_bound = orders.is_lower_bound,
                       .linear_order = orders.linear,
                       .stage_order = orders.stage,
                       .error_norm = {},
                       .tolerance = to_number(tolerance, options.format)};
    if (orders.error_norm)
      report.error_norm = decider.round_size(orders.error_norm, options.format);
    return report;
  });
  result.evidence = evidence;
  return result;
}

}  // namespace sdckit
