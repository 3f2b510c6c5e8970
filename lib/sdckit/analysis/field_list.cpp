#include "sdckit/analysis/field_list.hpp"

#include <algorithm>

namespace sdckit::detail {

static_assert(std::variant_size_v<Alternatives> == static_cast<int>(ValueType::doubles) + 1);

ReportField::ReportField(std::string name, Value member, const Value& example,
                         std::string_view text, std::optional<Quantity> claimed, bool is_optional)
    : key(std::move(name)),
      value(std::move(member)),
      type(static_cast<ValueType>(example.index())),
      is_complex(example.is_complex),
      meaning(text),
      quantity(std::move(claimed)),
      may_be_null(is_optional) {}

ReportField::ReportField(std::string name, bool exists, Fields members, std::string_view text)
    : ReportField(std::move(name), exists ? record_of(members) : Value(), Record(), text, {},
                  true) {
  inner = std::move(members);
}

Fields operator+(Fields first, Fields second) {
  std::ranges::move(second, std::back_inserter(first));
  return first;
}

Fields only_if(bool condition, Fields fields) {
  for (ReportField& field : fields) field.is_present = field.is_present && condition;
  return fields;
}

Fields null_unless(bool condition, Fields fields) {
  for (ReportField& field : fields) {
    field.may_be_null = true;
    if (!condition) field.value = Value();
  }
  return fields;
}

Fields without_claims(Fields fields) {
  for (ReportField& field : fields) field.quantity.reset();
  return fields;
}

Record record_of(Fields fields) {
  Record record;
  for (ReportField& field : fields) {
    if (field.is_present) record.push_back({std::move(field.key), std::move(field.value)});
  }
  return record;
}

ReportField within_rounding_field(bool exists, const InputRounding& input, Fields results,
                                  const std::optional<Words>& undecided) {
  const Words open = undecided.value_or(Words());
  results = null_unless(input.evidence != Evidence::undecided || !open.empty(),
                        without_claims(std::move(results)));
  Fields members =
      Fields{{"note", unless_empty(input.note), "How the results differ from those as given"}} +
      std::move(results) +
      Fields{{"assumed", input.assumed, "How the input was taken to be rounded"},
             {"input_digits", input.digits, "The most digits that an entry was taken to have"},
             {"evidence", input.evidence, "numerical, or undecided"}};
  if (undecided) members.emplace_back("undecided", open, "The keys that the digits cannot tell");
  return {"within_rounding", exists, std::move(members),
          "The results for the method that rounded numbers stand for"};
}

Fields method_fields(const MethodInfo& method) {
  return Fields{{"node_type", unless_empty(method.node_type), "The node type, or custom"},
                {"quad_type", unless_empty(method.quad_type), "Which ends of the step are nodes"},
                {"M", method.nodes, "The number of nodes or stages"},
                {"precond", unless_empty(method.precond), "The preconditioner, or custom"},
                {"sweeps", method.sweeps, "K, the number of sweeps"},
                {"update", name(method.update), "How the result of a step is formed"},
                {"rk", unless_empty(method.rk), "The Runge-Kutta method, or custom"}} +
         only_if(!method.explicit_precond.empty(),
                 {{"explicit", method.explicit_precond, "IMEX: the explicit preconditioner"}}) +
         only_if(method.start != InitialGuess::copy,
                 {{"start", name(method.start), "With --start zero: zero"}});
}

}  // namespace sdckit::detail
