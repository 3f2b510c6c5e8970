#include <ostream>

#include "app/output.hpp"
#include "io/write/data/writers.hpp"
#include "sdckit/claims.hpp"
#include "sdckit/solve.hpp"

namespace sdckit::app {
namespace {

struct Section {
  std::string kind;
  std::string title;
  std::vector<CatalogEntry> entries;
};

template <class Enum>
std::vector<CatalogEntry> described(const std::vector<Enum>& values, const Words& summaries) {
  std::vector<CatalogEntry> entries;
  entries.reserve(values.size());
  for (const Enum value : values)
    entries.push_back({name(value), {}, summaries.at(entries.size())});
  return entries;
}

std::vector<Section> sections() {
  std::vector<CatalogEntry> test_problems;
  for (const ProblemInfo& problem : problems())
    test_problems.push_back({problem.name, {}, problem.summary});
  std::vector<CatalogEntry> quantities;
  for (const std::string& quantity : claim_quantities()) quantities.push_back({quantity, {}, {}});
  return {{"node-type", "Node types (--node-type)",
           described(node_types(), {"Gauss rules of the weight 1", "Equidistant nodes",
                                    "Gauss rules of the weight (1 - x^2)^(-1/2)",
                                    "Gauss rules of the weight (1 - x^2)^(1/2)",
                                    "Gauss rules of the weight ((1 + x)/(1 - x))^(1/2)",
                                    "Gauss rules of the weight ((1 - x)/(1 + x))^(1/2)"})},
          {"quad-type", "Quadrature types (--quad-type)",
           described(quad_types(),
                     {"No node at an end", "A node at 1", "A node at 0", "Nodes at 0 and 1"})},
          {"precond", "Preconditioners (-p)", preconditioners()},
          {"rk", "Runge-Kutta methods (--rk)", runge_kutta_methods()},
          {"problem", "Problems (solve)", test_problems},
          {"quantity", "Quantities (verify)", quantities}};
}

Fields entry_fields(const std::string& kind, const CatalogEntry& entry) {
  return {{"kind", kind, "node-type, quad-type, precond, rk, problem or quantity"},
          {"name", entry.name, "As results spell it"},
          {"aliases", entry.aliases, "Its other names"},
          {"summary", entry.summary, "One line on what it is"}};
}

void write_sections(std::ostream& out, const Document& /*document*/) {
  for (const Section& section : sections()) {
    std::vector<Words> rows;
    for (const CatalogEntry& entry : section.entries) {
      rows.push_back(
          {entry.name,
           entry.summary +
               (entry.aliases.empty() ? "" : " [also " + join(entry.aliases, ", ") + "]")});
    }
    out << section.title << '\n';
    write_columns(out, rows, "  ");
  }
}

struct ListRequest : Request {
  using Request::Request;

  Answer run(const Output& output) const override {
    for (const Parameter* option : methods.all) output.note_idle(*option, "on the list");
    output.note_idle(destination.float_type, "on the list");
    output.note_idle(destination.digits, "on the list");
    Records records;
    for (const Section& section : sections()) {
      for (const CatalogEntry& entry : section.entries)
        records.push_back(record_of(entry_fields(section.kind, entry)));
    }
    return {records, write_sections};
  }
};

}  // namespace

Verb list_verb() {
  return {"list",
          "Node families, preconditioners, Runge-Kutta methods and problems",
          "--format json",
          Offer::rows(),
          make<ListRequest>,
          [] { return entry_fields({}, {}); }};
}

}  // namespace sdckit::app
