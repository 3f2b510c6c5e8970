// Not a verb of the command line: its answer is a function of z, which only a program can call.
#include "app/methods.hpp"
#include "app/verbs.hpp"
#include "io/result_fields.hpp"
#include "sdckit/analysis/region/point_function.hpp"

namespace sdckit::app {
namespace {

struct FunctionRequest : Request {
  using Request::Request;

  Option<PointFunction::Kind> kind{own, "--of", "NAME", "r, rho or matrix",
                                   one_of<PointFunction::Kind>({"r", "rho", "matrix"})};
  const Parameter& start = adopt(methods.start);

  Answer run(const Output& output) const override {
    const auto [jobs, gaps] = select_batch(*this, output);
    if (jobs.size() + gaps.size() > 1)
      throw InputError("a function is made of one method, and not of a batch");
    const auto function = std::make_shared<const PointFunction>(jobs[0].method, kind.or_default());
    return {.records = {method_record(function->method())},
            .evaluate = [=](auto z, auto z_explicit, auto values) {
              if (values.size() != z.size() * function->width() ||
                  (!z_explicit.empty() && z_explicit.size() != z.size()))
                throw InputError("the sizes of the arrays disagree");
              function->evaluate(z, z_explicit, values);
            }};
  }
};

}  // namespace

const Verb& function_verb() {
  static const Verb verb{"function",    "A function of z",     "",
                         Offer::rows(), make<FunctionRequest>, [] { return method_fields({}); }};
  return verb;
}

}  // namespace sdckit::app
