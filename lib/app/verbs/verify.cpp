#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <ostream>

#include "app/idle_options.hpp"
#include "app/verbs.hpp"
#include "app/verdicts.hpp"
#include "io/read/claims/claims_file.hpp"
#include "io/write/data/text_writer.hpp"
#include "sdckit/analysis/claims/statement.hpp"
#include "sdckit/analysis/imex/step_limit.hpp"

namespace sdckit::cli {
namespace {

using namespace detail;

/// "rho_stiff=0.025" or "order>=4", for each method of the batch.
void add_claims(std::vector<Claim>& claims, const std::string& text,
                const std::vector<Method>& methods, const Output& output) {
  const std::string plain = replaced(replaced(plain_number(text), "≤", "<="), "≥", ">=");
  const auto relation = plain.find_first_of("=<>");
  if (relation == std::string::npos) {
    throw InputError(fmt::format(
        "--claim takes QUANTITY=VALUE or a bound such as rho_stiff<0.01, not {}", quote(text)));
  }
  const Quantity quantity = find_quantity(plain.substr(0, relation));
  const std::string claimed(
      trimmed(plain.substr(plain[relation] == '=' ? relation + 1 : relation)));
  const Statement checked(claimed, quantity.type);
  for (const Job& job : existing_methods(
           methods, output, [&](const Method& method) { return quantity.scheme(method).info(); })) {
    claims.push_back({text, job.method, quantity.name, claimed});
  }
}

std::vector<Claim> gather_claims(const Arguments& arguments, const Output& output) {
  if ((arguments.has("file") ? 1 : 0) + (arguments.has("--paper") ? 1 : 0) +
          (arguments.has("--claim") ? 1 : 0) !=
      1) {
    throw InputError("verify needs one of FILE, --claim and --paper");
  }
  std::vector<Claim> claims;
  // Standard input can be read only once.
  Words notes;
  const std::vector<Method> methods =
      arguments.has("--paper") ? std::vector<Method>() : combinations(arguments, notes);
  for (const std::string& text : arguments.all("--claim"))
    add_claims(claims, text, methods, output);
  const Number growth = arguments.text("--growth").value_or(Claim().growth.text());
  parse_growth(growth);
  for (Claim& claim : claims) claim.growth = growth;
  if (arguments.has("--paper")) {
    for (const Option& option : method_options()) arguments.exclude("--paper", {option.key()});
    claims = read_claims(paper_claims(), {}).claims;
  }
  if (const auto path = arguments.text("file")) {
    if (methods.size() > 1)
      throw InputError("with a claims file, the options must describe one method: its defaults");
    ClaimsFile file = parse_file(arguments, *path, [&](std::string_view bytes) {
      return read_claims(bytes, {.method = methods[0], .growth = growth});
    });
    for (const std::string& column : file.ignored_columns)
      notes.push_back("ignored the column " + quote(column));
    claims = std::move(file.claims);
  }
  for (const std::string& note : notes) output.remark("note", note);
  std::vector<Method> used;
  for (const Claim& claim : claims) warn_of_method(used.emplace_back(claim.method), output);
  note_idle_method_options(arguments, output, used);
  const auto uses_growth = [](const Claim& claim) {
    return find_quantity(claim.quantity).needs_imex;
  };
  if (arguments.has("--growth") && std::ranges::none_of(claims, uses_growth))
    note_idle(arguments, output, "--growth", "without a claim about the limits of an IMEX method");
  output.require_room(static_cast<double>(claims.size()));
  return claims;
}

void write_tally(std::ostream& out, const Records& records) {
  if (records.size() < 2) return;
  std::map<std::string, int> counts;
  for (const Record& record : records) ++counts[plain_text(field(record, "verdict"))];
  Words parts;
  for (const auto& [verdict, count] : counts) parts.push_back(fmt::format("{} {}", verdict, count));
  out << fmt::format("{} claims: {}\n", records.size(), join(parts, ", "));
}

/// For a terminal, which the table would not fit.
void write_paragraphs(std::ostream& out, const Records& records, bool names_method) {
  for (const Record& record : records) {
    const auto text = [&](const char* key) { return printable(plain_text(field(record, key))); };
    out << fmt::format(
        "{} ({}): {}\n  {}: claimed {}{}\n  {}\n", text("verdict"), text("evidence"),
        names_method ? method_label(record) : text("name"), text("quantity"), text("claimed"),
        text("computed").empty() ? "" : ", computed " + text("computed"), text("reason"));
  }
}

ExitStatus run(const Arguments& arguments, const Output& output) {
  const Records records = verdict_records(gather_claims(arguments, output), output);
  output.write_results(records, [&](std::ostream& out) {
    write_tally(out, records);
    if (text_width(out) > 0) return write_paragraphs(out, records, arguments.has("--claim"));
    const Words keys{"quantity", "claimed", "computed", "verdict", "evidence", "reason"};
    Words named{"name"};
    named.insert(named.end(), keys.begin(), keys.end());
    write_text_table(out, records, arguments.has("--claim") ? with_method_keys(keys) : named);
  });
  const auto failed = std::ranges::count_if(records, [](const Record& record) {
    const std::string verdict = plain_text(field(record, "verdict"));
    return verdict != name(Verdict::holds) && verdict != name(Verdict::within_rounding);
  });
  if (failed > 0 && output.has_file()) {
    output.remark("note",
                  fmt::format("refuted or undecided: {} of {} claims", failed, records.size()));
  }
  return failed == 0 ? ExitStatus::done : ExitStatus::answer_is_no;
}

}  // namespace

Verb verify_verb() {
  return {
      "verify",
      "Check claims about spectral radii, stability and order",
      "-M 4 -p diag:0.32049937,0.08915379,0.18173956,0.2333628 --claim rho_stiff=0.025",
      {"text", "json", "csv"},
      {{"file", "FILE", "A table with a claim in each row; - is standard input"},
       {"--claim", "TEXT", "One claim, such as rho_stiff=0.025 or 'order>=4'. Repeatable", true},
       {"--growth", "G", "For the limits of IMEX methods (default 0.001)"},
       {"--paper", "", "Check the claims of the paper"}},
      run};
}

}  // namespace sdckit::cli
