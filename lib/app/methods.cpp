#include "app/methods.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "app/idle_options.hpp"
#include "sdckit/limits.hpp"
#include "sdckit/method/method_warning.hpp"

namespace sdckit::cli {
namespace {

using namespace detail;

constexpr int most_combinations = 20'000;

template <class Enum>
std::vector<Enum> chosen_types(const Arguments& arguments, std::string_view key,
                               const std::vector<Enum>& all, Enum (*parse)(std::string_view)) {
  std::vector<Enum> types;
  const auto list = arguments.text(key);
  for (const std::string& item : list ? split(*list, ',') : Words()) {
    for (const Enum type : canonical(item) == "all" ? all : std::vector{parse(item)}) {
      if (std::ranges::find(types, type) == types.end()) types.push_back(type);
    }
  }
  return types;
}

/// Replaces each method by one for each value. No values leave the methods as they are.
template <class Member, class Item>
void vary(std::vector<Method>& methods, Member Method::*member, const std::vector<Item>& values) {
  if (values.empty()) return;
  require_range("the number of combinations",
                static_cast<long long>(length(methods)) * length(values), 1, most_combinations);
  std::vector<Method> varied;
  for (const Method& method : methods) {
    for (const Item& value : values) varied.emplace_back(method).*member = value;
  }
  methods = std::move(varied);
}

/// What all methods of the batch share.
Method common_method(const Arguments& arguments, Words& notes) {
  Method method;
  if (const auto update = arguments.text("--update")) method.update = parse_update(*update);
  method.warm_start =
      static_cast<WarmStart>(arguments.choice("--warm-start", {"doubling", "power-law"}));
  method.explicit_precond = arguments.text("--explicit").value_or("");
  method.input_digits = arguments.integer("--input-digits", 0, 1000);
  read_method_files(method, arguments, notes);
  return method;
}

void reject_conflicts(const Arguments& arguments) {
  const Words sdc_options{"--nodes",    "--node-type",    "--quad-type", "--node-file",
                          "--precond",  "--precond-file", "--sweeps",    "--update",
                          "--explicit", "--explicit-file"};
  arguments.exclude("--rk", sdc_options);
  arguments.exclude("--tableau-file", sdc_options);
  arguments.exclude("--tableau-file", {"--rk"});
  arguments.exclude("--node-file", {"--node-type", "--quad-type"});
  arguments.exclude("--explicit", {"--explicit-file"});
  if (arguments.has("--explicit-tableau-file") && !arguments.has("--tableau-file"))
    throw InputError("--explicit-tableau-file needs the implicit tableau in --tableau-file");
  int from_input = 0;
  for (const char* key : {"--node-file", "--precond-file", "--tableau-file", "--explicit-file",
                          "--explicit-tableau-file", "file"})
    from_input += arguments.text(key) == "-" ? 1 : 0;
  if (from_input > 1) throw InputError("only one file can come from standard input");
  for (const std::string key : {"--rk", "--explicit"}) {
    for (const std::string& name : arguments.all(key)) {
      if (trimmed(name).empty()) throw InputError(key + " needs a name, but it is empty");
    }
  }
}

/// Each -p, then the file, whose meaning depends on M.
void vary_preconditioner(std::vector<Method>& methods, const Arguments& arguments, Words& notes) {
  Words names = arguments.each_name("--precond");
  if (!arguments.has("--precond-file")) return vary(methods, &Method::precond, names);
  const Method from_file = read_precond_file(methods, arguments, notes);
  names.push_back(from_file.precond);
  vary(methods, &Method::precond, names);
  for (std::size_t i = names.size() - 1; i < methods.size(); i += names.size()) {
    methods[i].custom_precond = from_file.custom_precond;
    methods[i].input_digits = from_file.input_digits;
  }
}

}  // namespace

std::vector<Method> combinations(const Arguments& arguments, Words& notes) {
  reject_conflicts(arguments);
  std::vector<Method> methods{common_method(arguments, notes)};
  vary(methods, &Method::rk, arguments.each_name("--rk"));
  vary(methods, &Method::node_type,
       chosen_types(arguments, "--node-type", node_types(), parse_node_type));
  vary(methods, &Method::quad_type,
       chosen_types(arguments, "--quad-type", quad_types(), parse_quad_type));
  vary(methods, &Method::nodes, arguments.integers("--nodes", "M", 1, limits::nodes));
  vary_preconditioner(methods, arguments, notes);
  read_explicit_file(methods, arguments, notes);
  vary(methods, &Method::sweeps, arguments.integers("--sweeps", "K", 1, limits::sweeps));
  return methods;
}

Options method_options() {
  return {
      {"-M,--nodes", "LIST", "Number of nodes, a node at 0 included: 4 (default), 2..8 or 3,5"},
      {"--node-type", "LIST", "legendre (default), equid, cheby-1 ... cheby-4, or all"},
      {"--quad-type", "LIST", "gauss, radau-right (default), radau-left, lobatto, or all"},
      {"--node-file", "FILE", "Your own nodes in [0, 1]; - is standard input"},
      {"-p,--precond", "NAME", "Preconditioner (default min-sr-s; see 'sdckit list'). Repeatable",
       true},
      {"--precond-file", "FILE", "Your own diagonals or lower-triangular matrices, one per sweep"},
      {"--explicit", "NAME",
       "For IMEX, the preconditioner of the explicit part: pic, ee, soe or a chain"},
      {"--explicit-file", "FILE", "Your own strictly lower-triangular matrices in its place"},
      {"-K,--sweeps", "LIST",
       "Number of sweeps (default M; 1 for coeffs and spectrum of a constant preconditioner)"},
      {"--update", "NAME",
       "last-node (default if the last node is 1), quadrature or interpolation"},
      {"--rk", "NAME", "A Runge-Kutta method in place of SDC. Repeatable", true},
      {"--tableau-file", "FILE", "Your own Butcher tableau in place of SDC"},
      {"--explicit-tableau-file", "FILE", "Its explicit partner, for an IMEX pair"},
      {"--input-digits", "N",
       "Your numbers are right to N significant digits; 0: exact (default: as they look)"},
      {"--warm-start", "NAME",
       "How MIN-SR-S is reached: doubling (default), or the paper's power-law"}};
}

std::vector<Method> methods_of(const Jobs& jobs) {
  std::vector<Method> methods;
  for (const Job& job : jobs) methods.push_back(job.method);
  return methods;
}

void warn_of_method(const Method& method, const Output& output) {
  if (const auto warning = method_warning(Scheme(method))) output.remark("warning", *warning);
}

Jobs select_methods(const Arguments& arguments, const Output& output, const Check& check) {
  Words notes;
  Jobs jobs = existing_methods(combinations(arguments, notes), output, check);
  for (const std::string& note : notes) output.remark("note", note);
  note_idle_method_options(arguments, output, methods_of(jobs));
  return jobs;
}

Jobs existing_methods(std::vector<Method> methods, const Output& output, const Check& check) {
  Jobs jobs;
  Words skipped;
  for (Method& method : methods) {
    try {
      MethodInfo info = check(method);
      jobs.push_back({std::move(method), std::move(info)});
    } catch (const NoSuchMethod& error) {
      if (std::ranges::find(skipped, error.what()) == skipped.end())
        skipped.emplace_back(error.what());
    }
  }
  if (jobs.empty()) throw NoSuchMethod(skipped.front());
  for (const std::string& reason : skipped) output.remark("skipped", reason);
  for (const Job& job : jobs) warn_of_method(job.method, output);
  return jobs;
}

}  // namespace sdckit::cli
