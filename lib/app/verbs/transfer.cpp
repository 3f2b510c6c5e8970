#include <algorithm>

#include "app/batch.hpp"
#include "app/method_files.hpp"
#include "app/verbs.hpp"
#include "io/read/method/method_files.hpp"
#include "io/record/extras_record.hpp"
#include "sdckit/limits.hpp"

namespace sdckit::cli {
namespace {

using namespace detail;

/// What no option says of the other nodes is as for the first.
Method other_nodes(Method method, const Arguments& arguments, const std::optional<NodeFile>& file) {
  const auto count = arguments.integer("--to-nodes", 1, limits::nodes);
  if (file) {
    if (count.value_or(length(file->nodes)) != length(file->nodes))
      throw InputError("--to-nodes disagrees with the nodes of --to-node-file");
    if (!file->family) return {.custom_nodes = file->nodes};
    return {file->family->size, file->family->node_type, file->family->quad_type};
  }
  const auto node_type = arguments.text("--to-node-type");
  const auto quad_type = arguments.text("--to-quad-type");
  if (!count && !node_type && !quad_type) return method;
  if (!method.custom_nodes.empty()) method.quad_type = parse_quad_type(describe(method).quad_type);
  return {count.value_or(method.nodes), node_type ? parse_node_type(*node_type) : method.node_type,
          quad_type ? parse_quad_type(*quad_type) : method.quad_type};
}

ExitStatus run(const Arguments& arguments, const Output& output) {
  for (const Option& option : method_options()) {
    if (arguments.has(option.key()) &&
        !is_among(option.key(), "--nodes --node-type --quad-type --node-file"))
      throw InputError("transfer is about nodes alone, so it takes no " + option.key());
  }
  arguments.exclude("--to-node-file", {"--to-node-type", "--to-quad-type"});
  const Words extras = arguments.names("--with", "item", {"differentiation", "integration"});
  const auto wants = [&](const char* name) { return std::ranges::count(extras, name) > 0; };
  const TransferOptions options{output.number_format(),
                                arguments.integer("--derivative", 1, limits::nodes)
                                    .value_or(wants("differentiation") ? 1 : 0),
                                wants("integration")};
  const Jobs jobs = select_methods(arguments, output);
  std::optional<NodeFile> file;
  if (const auto path = arguments.text("--to-node-file")) {
    file = parse_file(arguments, *path, read_nodes);
    for (const std::string& note : file->notes)
      output.remark("note", file_label(*path) + ": " + note);
  }
  double count = 0;
  for (const Job& job : jobs) count += 6.0 * job.info.nodes * limits::nodes;
  output.require_room(count);
  output.write_tables(run_batch(jobs, output, [&](const Job& job) {
    return record_of(transfer(job.method, other_nodes(job.method, arguments, file), options));
  }));
  return ExitStatus::done;
}

}  // namespace

Verb transfer_verb() {
  return {"transfer",
          "Interpolation matrices between two sets of nodes",
          "-M 5 --to-nodes 3",
          table_formats(),
          {{"--to-nodes", "M", "The number of the other nodes (default: as -M)"},
           {"--to-node-type", "NAME", "Their node type (default: as --node-type)"},
           {"--to-quad-type", "NAME", "Their quadrature type (default: as --quad-type)"},
           {"--to-node-file", "FILE", "Your own in their place"},
           {"--with", "LIST", "Add differentiation, integration or both"},
           {"--derivative", "N", "Add the differentiation matrices of this order"},
           namespace_option()},
          run};
}

}  // namespace sdckit::cli
