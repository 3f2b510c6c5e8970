#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <ostream>

#include "app/methods.hpp"
#include "app/spectrum_options.hpp"
#include "io/read/input_text.hpp"
#include "io/read/method/claims_file.hpp"
#include "io/result_fields.hpp"
#include "io/write/data/writers.hpp"
#include "sdckit/analysis/claims/statement.hpp"
#include "sdckit/analysis/imex/step_limit.hpp"

namespace sdckit::app {
namespace {

/// "rho_stiff=0.025" or "order>=4", as yet about no method.
Claim parse_claim(const std::string& text) {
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
  return {.name = text, .quantity = quantity.name, .claimed = claimed};
}

bool is_about_sweeps(const Claim& claim) {
  return find_quantity(claim.quantity).source == Quantity::Source::convergence;
}

struct Claims {
  std::vector<Claim> about_methods;
  /// Those about a method that does not exist are undecided.
  Gaps gaps{};

  void add(Claim claim, const std::vector<Method>& methods) {
    const Quantity quantity = find_quantity(claim.quantity);
    Batch batch = existing_methods(
        methods, [&](const Method& method) { return quantity.scheme(method).info(); });
    for (Gap& gap : batch.gaps) {
      gap.position += length(about_methods);
      gap.set("name", claim.name);
      gap.set("quantity", claim.quantity);
      gap.set("claimed", claim.claimed);
      gap.set("verdict", name(Verdict::undecided));
      gaps.push_back(std::move(gap));
    }
    for (const Job& job : batch.jobs) {
      claim.method = job.method;
      about_methods.push_back(claim);
    }
  }
};

struct VerifyRequest : Request {
  explicit VerifyRequest(const Verb& own_verb) : Request(own_verb) {
    methods.judges_stability = true;
    // A claims file may ask for them. It is read after the method that its rows default to.
    methods.sweeps_to_tolerance = true;
  }

  Option<InputFile> file{own, "file", "FILE",
                         "A table with a claim in each row; - is standard input"};
  Repeated<std::vector<Claim>> stated{
      own, "--claim", "TEXT", "One claim, such as rho_stiff=0.025 or 'order>=4'. Repeatable",
      [this](const Parameter& given) {
        std::vector<Claim> claims;
        for (const std::string& text : given.texts) claims.push_back(parse_claim(text));
        methods.sweeps_to_tolerance = std::ranges::any_of(claims, is_about_sweeps);
        return claims;
      }};
  Option<std::string> growth{own, "--growth", "G",
                             "For the limits of IMEX methods (default 0.001)"};
  Option<bool> paper{own, "--paper", "", "Check the claims of the paper"};
  SweepTarget target{own};
  const Parameter& start = adopt(methods.start);

  Answer run(const Output& output) const override;
  Claims gather_claims(const Output& output) const;
  void refuse_unused_options(const std::vector<Claim>& claims) const;
};

Claims VerifyRequest::gather_claims(const Output& output) const {
  if ((file ? 1 : 0) + (paper ? 1 : 0) + (stated ? 1 : 0) != 1)
    throw InputError("verify needs one of FILE, --claim and --paper");
  exclude(paper, target.all());
  exclude(paper, {&start});
  exclude(paper, {methods.all.begin(), methods.all.end()});
  if (paper) return {read_claims(paper_claims(), {})};

  Words notes;
  const std::vector<Method> given = combinations(*this, notes);
  const Claim defaults{.method = given[0],
                       .growth = growth.value_or(Claim().growth.text()),
                       .convergence = target.read()};
  parse_growth(defaults.growth);
  Claims claims;
  for (Claim claim : stated.or_default()) {
    claim.growth = defaults.growth;
    claim.convergence = defaults.convergence;
    claims.add(claim, given);
  }
  if (file) {
    if (given.size() > 1)
      throw InputError("with a claims file, the options must describe one method: its defaults");
    claims.about_methods = file->read([&](const Contents& contents) {
      return read_claims(std::get<std::string>(contents), defaults);
    });
  }
  for (const std::string& note : notes) output.remark("note", note);
  return claims;
}

/// A user who gives one takes the verdicts to depend on it.
void VerifyRequest::refuse_unused_options(const std::vector<Claim>& claims) const {
  const auto refuse_unless = [&](const Parameter& option, auto uses_it, std::string_view subject) {
    if (option.is_given() && std::ranges::none_of(claims, uses_it))
      throw InputError(
          fmt::format("{} is for claims about {}, and there is none", option.key(), subject));
  };
  refuse_unless(
      growth, [](const Claim& claim) { return find_quantity(claim.quantity).needs_imex; },
      "the limits of an IMEX method");
  refuse_unless(
      methods.input_digits, [](const Claim& claim) { return has_own_numbers(claim.method); },
      "numbers of your own");
  for (const Parameter* option : target.all())
    refuse_unless(*option, is_about_sweeps,
                  "the sweeps to a tolerance, such as sweeps_needed or rate");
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
  const auto [claims, gaps] = gather_claims(output);
  refuse_unused_options(claims);
  std::vector<Method> used;
  for (const Claim& claim : claims) warn_of_method(used.emplace_back(claim.method), output);
  note_idle_method_options(*this, output, used);
  output.require_room(static_cast<double>(claims.size()));
  Answer answer{with_gaps(verdict_records(claims, output), gaps)};
  answer.write_text = [names_method = stated.has_value()](std::ostream& out,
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
