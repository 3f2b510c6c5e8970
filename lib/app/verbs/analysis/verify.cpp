#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <ostream>

#include "app/methods.hpp"
#include "app/spectrum_options.hpp"
#include "io/read/claims/claims_file.hpp"
#include "io/read/input_text.hpp"
#include "io/record/result_fields.hpp"
#include "io/write/data/writers.hpp"
#include "sdckit/analysis/claims/statement.hpp"
#include "sdckit/analysis/imex/step_limit.hpp"

namespace sdckit::app {
namespace {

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

struct VerifyRequest : Request {
  explicit VerifyRequest(const Verb& own_verb) : Request(own_verb) {
    methods.judges_stability = true;
  }

  Option<InputFile> file{own, "file", "FILE",
                         "A table with a claim in each row; - is standard input"};
  Repeated<Words> texts{own, "--claim", "TEXT",
                        "One claim, such as rho_stiff=0.025 or 'order>=4'. Repeatable"};
  Option<std::string> growth{own, "--growth", "G",
                             "For the limits of IMEX methods (default 0.001)"};
  Option<bool> paper{own, "--paper", "", "Check the claims of the paper"};
  SweepTarget target{own};
  const Parameter& start = adopt(methods.start);

  Answer run(const Output& output) const override;
  std::vector<Claim> gather_claims(const Output& output) const;
};

std::vector<Claim> VerifyRequest::gather_claims(const Output& output) const {
  if ((file ? 1 : 0) + (paper ? 1 : 0) + (texts ? 1 : 0) != 1)
    throw InputError("verify needs one of FILE, --claim and --paper");
  std::vector<Claim> claims;
  // Standard input can be read only once.
  Words notes;
  const std::vector<Method> given = paper ? std::vector<Method>() : combinations(*this, notes);
  for (const std::string& text : texts.or_default()) add_claims(claims, text, given, output);
  const Number allowed = growth.value_or(Claim().growth.text());
  parse_growth(allowed);
  exclude(paper, target.all());
  exclude(paper, {&start});
  const ConvergenceOptions question = target.read(output);
  for (Claim& claim : claims) {
    claim.growth = allowed;
    if (find_quantity(claim.quantity).of_sweeps) claim.convergence = question;
  }
  exclude(paper, {methods.all.begin(), methods.all.end()});
  if (paper) claims = read_claims(paper_claims(), {}).claims;
  if (file) {
    if (given.size() > 1)
      throw InputError("with a claims file, the options must describe one method: its defaults");
    ClaimsFile table = file->read([&](const Contents& contents) {
      return read_claims(std::get<std::string>(contents),
                         {.method = given[0], .growth = allowed, .convergence = question});
    });
    for (const std::string& column : table.ignored_columns)
      notes.push_back("ignored the column " + quote(column));
    claims = std::move(table.claims);
  }
  for (const std::string& note : notes) output.remark("note", note);
  std::vector<Method> used;
  for (const Claim& claim : claims) warn_of_method(used.emplace_back(claim.method), output);
  note_idle_method_options(*this, output, used);
  const auto uses_growth = [](const Claim& claim) {
    return find_quantity(claim.quantity).needs_imex;
  };
  if (growth && std::ranges::none_of(claims, uses_growth))
    output.note_idle(growth, "without a claim about the limits of an IMEX method");
  if (std::ranges::none_of(claims, [](const Claim& claim) {
        return find_quantity(claim.quantity).of_sweeps != nullptr;
      })) {
    for (const Parameter* option : target.all())
      output.note_idle(*option, "without a claim about convergence");
  }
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

Answer VerifyRequest::run(const Output& output) const {
  Answer answer{verdict_records(gather_claims(output), output)};
  answer.write_text = [names_method = texts.has_value()](std::ostream& out,
                                                         const Document& document) {
    const Records& records = document.results;
    write_tally(out, records);
    if (text_width(out) > 0) return write_paragraphs(out, records, names_method);
    const Words keys{"quantity", "claimed", "computed", "verdict", "evidence", "reason"};
    Words named{"name"};
    named.insert(named.end(), keys.begin(), keys.end());
    write_text_table(out, records, names_method ? with_method_keys(keys) : named);
  };
  const auto failed = std::ranges::count_if(answer.records, [](const Record& record) {
    const std::string verdict = plain_text(field(record, "verdict"));
    return verdict != name(Verdict::holds) && verdict != name(Verdict::within_rounding);
  });
  answer.is_no = failed > 0;
  if (answer.is_no && output.has_file())
    answer.closing_notes = {
        fmt::format("refuted or undecided: {} of {} claims", failed, answer.records.size())};
  return answer;
}

}  // namespace

Verb verify_verb() {
  return {"verify",
          "Check claims about spectral radii, stability and order",
          "-M 4 -p diag:0.32049937,0.08915379,0.18173956,0.2333628 --claim rho_stiff=0.025",
          Offer::rows(),
          make<VerifyRequest>,
          [] { return fields_of(Claim(), ClaimReport()); }};
}

}  // namespace sdckit::app
