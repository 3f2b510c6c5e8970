#include "sdckit/analysis/field_list.hpp"
#include "sdckit/analysis/order/orders_within_rounding.hpp"
#include "sdckit/collocation/tableaux/runge_kutta.hpp"

namespace sdckit::detail {
namespace {

/// As order() finds them by default.
Orders default_orders(const Method& method, const Scheme& scheme, bool of_embedded,
                      Decider& decider) {
  const auto input =
      tolerates_rounding(method) ? RoundedInput::of(method, scheme.info()) : std::nullopt;
  if (!input)
    return find_orders(of_embedded ? Scheme(embedded_method(method)) : scheme, 0, decider);
  decider.rely_on(Evidence::numerical);
  Orders orders = orders_within_rounding(of_embedded ? input->embedded() : *input);
  if (orders.error_norm) orders.error_norm = orders.error_norm->midpoint();
  return orders;
}

Measurement nonlinear_order(const Orders& orders) {
  return {orders.is_lower_bound ? Measurement::Kind::at_least : Measurement::Kind::finite,
          orders.nonlinear};
}

Measurement error_norm(const Orders& orders) {
  return orders.error_norm ? measured(*orders.error_norm)
                           : Measurement{Measurement::Kind::at_least};
}

Quantity of_orders(const std::function<Measurement(const Orders&)>& read) {
  return {
      .measure =
          [=](const Method& method, const Scheme& scheme, Decider& decider) {
            return read(default_orders(method, scheme, false, decider));
          },
      .intended = [=](const RoundedInput& input) { return read(orders_within_rounding(input)); }};
}

Quantity order_of_part(int part) {
  return of_orders([=](const Orders& orders) {
    return orders.parts.empty() ? Measurement() : nonlinear_order(orders.parts[part]);
  });
}

Quantity embedded_order() {
  return {.measure =
              [](const Method& method, const Scheme& scheme, Decider& decider) {
                return has_embedded(method)
                           ? nonlinear_order(default_orders(method, scheme, true, decider))
                           : Measurement();
              },
          .intended =
              [](const RoundedInput& input) {
                return has_embedded(input.method())
                           ? nonlinear_order(orders_within_rounding(input.embedded()))
                           : Measurement();
              }};
}

// A report and its `within_rounding` share these two groups.

template <class Report>
Fields order_fields(const Report& report) {
  return Fields{
             {"order", report.order, "The order on nonlinear problems", of_orders(nonlinear_order)},
             {"order_is_lower_bound", report.order_is_lower_bound,
              "Whether it may be higher than can be checked"},
             {"linear_order", report.linear_order, "The order on u' = lambda u",
              of_orders([](const Orders& o) { return measured(o.linear); })},
             {"stage_order", report.stage_order, "The degree up to which all stages are exact",
              of_orders([](const Orders& o) { return measured(o.stage); })},
             {"error_norm", report.error_norm,
              "The 2-norm of the leading error terms; null past order 15", of_orders(error_norm)}} +
         only_if(report.implicit_order.has_value(),
                 {{"implicit_order", report.implicit_order, "IMEX: of the implicit part alone",
                   order_of_part(0)},
                  {"explicit_order", report.explicit_order, "Of the explicit part alone",
                   order_of_part(1)}});
}

template <class Report>
Fields failure_fields(const Report& report) {
  const FailedCondition failed = report.failed.value_or(FailedCondition());
  return Fields{{"embedded_order", report.embedded_order, "Of a tableau's second weights",
                 embedded_order()}} +
         null_unless(
             report.failed.has_value(),
             {{"failed_condition", failed.condition, "The first order condition that fails"},
              {"residual", failed.residual, "Its left side minus its right"}});
}

}  // namespace

Fields fields_of(const OrderReport& report) {
  const OrderWithinRounding intended = report.within_rounding.value_or(OrderWithinRounding());
  const Fields intended_fields =
      order_fields(intended) + failure_fields(intended) +
      Fields{{"allowance", intended.allowance, "How much of the residual rounding could explain"}};
  return method_fields(report.method) + order_fields(report) +
         Fields{{"tolerance", report.tolerance, "By how much a condition was allowed to fail"},
                {"evidence", report.evidence, "For the orders"}} +
         failure_fields(report) +
         Fields{within_rounding_field(report.within_rounding.has_value(), intended.input,
                                      intended_fields)};
}

}  // namespace sdckit::detail
