#include <fmt/core.h>

#include <algorithm>

#include "cli/batch.hpp"
#include "cli/verb.hpp"

#include "sdckit/output/code/header_writer.hpp"
#include "sdckit/output/csv_writer.hpp"

namespace sdckit::cli {
namespace {

using namespace detail;

/// The keys named by --only, or all when it is absent.
Words chosen_keys(const Arguments& arguments, const Jobs& jobs) {
  TableEntry sample;
  sample.table.dtau = {0};
  for (const Job& job : jobs) {
    if (job.info.explicit_precond.empty()) continue;
    sample.table.explicit_part = std::make_shared<const TablePart>(TablePart(sample.table));
    sample.table.method = job.info;
    break;
  }
  Words known;
  for (const Field& item : table_record(sample, Layout::plain)) known.push_back(item.key);
  const auto list = arguments.text("--only");
  if (!list) return known;
  Words keys;
  for (const std::string& key : split(*list, ','))
    keys.push_back(known[find_name("key", key, known)]);
  return keys;
}

double count_numbers(const Jobs& jobs, const Words& keys, bool is_header) {
  double count = 0;
  for (const Job& job : jobs) {
    const double size = job.info.nodes;
    for (const std::string& key : keys) {
      const bool per_sweep = key.find("Delta") != std::string::npos;
      const bool is_matrix = per_sweep || key == "Q" || key == "S";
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
  const auto layout = static_cast<Layout>(arguments.choice("--layout", {"plain", "padded"}));
  const auto solver = static_cast<Solver>(arguments.choice("--solver", {"proved", "double"}));

  TableOptions options{.format = output.number_format(), .every_sweep = is_header};
  if (const Numbers interval = arguments.numbers("--interval", 2); !interval.empty()) {
    options.start = interval[0];
    options.end = interval[1];
  }
  const Jobs jobs = select_methods(arguments, output, describe_table);
  const Words keys = chosen_keys(arguments, jobs);
  output.require_room(count_numbers(jobs, keys, is_header));

  const auto entries = run_batch(jobs, output, [&](Job job) {
    job.method.solver = solver;
    return TableEntry{coefficient_table(job.method, options), solver};
  });
  for (const TableEntry& entry : entries) {
    for (const std::string& warning : entry.table.warnings) output.remark("warning", warning);
  }

  if (is_header) {
    std::string variant;
    for (const char* key :
         {"--interval", "--layout", "--solver", "--explicit", "--explicit-file"}) {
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
  output.write_tables(records);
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
       {"--only", "KEYS", "Write just these keys, such as nodes,diagonal"},
       {"--layout", "NAME", "plain (default), or padded for pySDC's (M+1) x (M+1) matrices"},
       {"--explicit", "NAME", "For IMEX, add the matrices of pic, ee, soe or a chain"},
       {"--solver", "NAME",
        "proved (default), or double: the paper's MIN-SR-S procedure in plain double precision"}},
      run};
}

}  // namespace sdckit::cli
