#include <fmt/format.h>

#include <algorithm>

#include "app/batch.hpp"
#include "app/verbs.hpp"
#include "io/record/extras_record.hpp"
#include "io/write/code/header_writer.hpp"
#include "io/write/code/module_names.hpp"
#include "io/write/data/csv_writer.hpp"
#include "sdckit/limits.hpp"
#include "sdckit/method/scheme.hpp"

namespace sdckit::cli {
namespace {

using namespace detail;

bool is_about_later_sweeps(std::string_view key) {
  return key.find("later") != std::string_view::npos;
}

/// The keys named by --only, or all when it is absent. The facts on later sweeps go together.
Words chosen_keys(const Arguments& arguments, const Jobs& jobs, const Words& extras) {
  const bool is_imex =
      std::ranges::any_of(jobs, [](const Job& job) { return !job.info.explicit_precond.empty(); });
  const Method small{.nodes = 1, .precond = "iepar", .explicit_precond = is_imex ? "pic" : ""};
  TableEntry sample{coefficient_table(small), Solver::proved, true};
  sample.table.method.rk = jobs[0].info.rk;
  add_extras(sample, extras, small, {});
  Words known;
  for (const Field& item : table_record(sample, Layout::plain)) known.push_back(item.key);
  const auto list = arguments.text("--only");
  if (!list) return known;
  Words keys;
  for (const std::string& key : split(*list, ','))
    keys.push_back(known[find_name("key", key, known)]);
  if (std::ranges::any_of(keys, is_about_later_sweeps))
    std::ranges::copy_if(known, std::back_inserter(keys), is_about_later_sweeps);
  return keys;
}

/// A user's nodes may have no MIN-SR-S, and yet the first K sweeps of a sequence that ends in it.
TableEntry entry_of(const Method& method, TableOptions options, bool needs_every_sweep) {
  try {
    return {coefficient_table(method, options), method.solver, options.every_sweep};
  } catch (const SolverError& error) {
    if (!options.every_sweep || needs_every_sweep) throw;
    options.every_sweep = false;
    TableEntry entry{coefficient_table(method, options), method.solver};
    entry.table.warnings.push_back(std::string("the sweeps past K are left out: ") + error.what());
    return entry;
  }
}

/// The K of a tuned sequence, even beside another -K; else that of -K, or by default M.
int own_sweeps_of(const Method& method) {
  const Scheme scheme(method);
  return scheme.preconditioner().own_sweeps.value_or(scheme.sweeps());
}

double count_numbers(const Jobs& jobs, const Words& keys, bool is_header) {
  double count = 0;
  for (const Job& job : jobs) {
    const double size = job.info.nodes;
    for (const std::string& key : keys) {
      if (is_about_later_sweeps(key)) continue;
      const bool per_sweep = key.find("Delta") != std::string::npos;
      const bool is_matrix = per_sweep || key.starts_with("Q") || key == "S";
      // A header stores a diagonal as a vector, and a constant preconditioner once.
      const double copies = (per_sweep && !is_header) || key == "diagonal" ? job.info.sweeps : 1;
      count += copies * size * (is_matrix ? size : 1);
    }
  }
  return count;
}

ExitStatus run(const Arguments& arguments, const Output& output) {
  const bool is_header = output.format() == "cpp";
  if (is_header && arguments.has("--only"))
    throw InputError("--only does not apply to a C++ header");
  require_module_name(output.format(), output.name_space(), true);
  const auto layout = static_cast<Layout>(arguments.choice("--layout", {"plain", "padded"}));
  const auto solver = static_cast<Solver>(arguments.choice("--solver", {"proved", "double"}));

  TableOptions options{.format = output.number_format()};
  if (const Numbers interval = arguments.numbers("--interval", 2); !interval.empty()) {
    options.start = interval[0];
    options.end = interval[1];
  }
  const Words extras = arguments.names("--with", "item", extra_names());
  const Jobs jobs = select_methods(arguments, output, [&](const Method& method) {
    MethodInfo info = describe_table(method);
    if (std::ranges::count(extras, "eigen") > 0)
      require_range("for eigenvectors, M", info.nodes, 1, limits::eigenvector_nodes);
    return info;
  });
  const Words keys = chosen_keys(arguments, jobs, extras);
  options.every_sweep = std::ranges::any_of(keys, is_about_later_sweeps) &&
                        (arguments.has("--only") || !is_among(output.format(), "text csv latex"));
  output.require_room(count_numbers(jobs, keys, is_header));

  const auto entries = run_batch(jobs, output, [&](Job job) {
    job.method.solver = solver;
    TableEntry entry = entry_of(job.method, options, is_header);
    entry.own_sweeps = own_sweeps_of(job.method);
    add_extras(entry, extras, job.method, options);
    return entry;
  });
  for (const TableEntry& entry : entries) {
    for (const std::string& warning : entry.table.warnings) output.remark("warning", warning);
  }

  if (is_header) {
    std::string variant;
    for (const char* key :
         {"--interval", "--layout", "--solver", "--explicit", "--explicit-file", "--with"}) {
      if (const auto value = arguments.text(key)) variant += key + canonical(*value);
    }
    const HeaderOptions header{output.name_space(), output.command(), options.format, layout,
                               variant};
    output.write([&](std::ostream& out) { write_header(out, entries, header); });
    return ExitStatus::done;
  }
  Records records;
  for (const TableEntry& entry : entries) {
    std::erase_if(records.emplace_back(table_record(entry, layout)), [&](const Field& item) {
      // Text shows a diagonal Q_Δ as a vector already.
      const bool is_redundant =
          item.key == "diagonal" && output.format() == "text" && !arguments.has("--only");
      return is_redundant || (!is_method_key(item.key) && item.key != "evidence" &&
                              std::ranges::find(keys, item.key) == keys.end());
    });
  }
  if (output.format() == "csv" && std::ranges::count(keys, "evidence") == 0) {
    output.write([&](std::ostream& out) { write_csv_numbers(out, output.document(records)); });
    return ExitStatus::done;
  }
  output.write_tables(records, true);
  return ExitStatus::done;
}

}  // namespace

Verb coeffs_verb() {
  return {
      "coeffs",
      "Correctly rounded coefficient tables",
      "-M 2..16 -p min-sr-s -p min-sr-flex -o sdc_tables.hpp",
      table_formats(),
      {{"--interval", "A,B", "Scale the tables to this interval (default 0,1)"},
       namespace_option(),
       {"--with", "LIST", "Add any of dense, inverse, eigen and embedded"},
       {"--only", "KEYS", "Write just these keys, such as nodes,diagonal"},
       {"--layout", "NAME", "plain (default), or padded for pySDC's (M+1) x (M+1) matrices"},
       {"--explicit", "NAME", "For IMEX, add the matrices of pic, ee, soe or a chain"},
       {"--solver", "NAME",
        "proved (default), or double: the paper's MIN-SR-S procedure in plain double precision"}},
      run};
}

}  // namespace sdckit::cli
