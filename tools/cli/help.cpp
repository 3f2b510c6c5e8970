#include "cli/help.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <ostream>

#include "app/methods.hpp"
#include "app/output.hpp"
#include "io/write/columns.hpp"

namespace sdckit::cli {
namespace {

using namespace detail;

constexpr const char* purpose =
    "Correctly rounded coefficients and proved analysis for parallel SDC";

struct Group {
  std::string title;
  Options options;
};

std::vector<Group> shared_groups(const Words& formats) {
  std::vector<Group> groups{
      {"The method", {}}, {"Your own numbers", {}}, {"Output", output_options(formats)}};
  for (const Option& option : method_options()) {
    const bool is_own = option.value == "FILE" || option.key() == "--input-digits";
    groups[is_own ? 1 : 0].options.push_back(option);
  }
  return groups;
}

std::string usage_of(const Option& option) {
  if (option.is_positional()) return option.names;
  return option.value.empty() ? option.names : option.names + " " + option.value;
}

std::string synopsis_of(const Verb& verb) {
  std::string words = "sdckit " + verb.name;
  for (const Option& option : verb.options) {
    if (option.is_positional()) words += " [" + option.names + "]";
  }
  return words + " [OPTIONS]";
}

/// As a line of text that roff prints as it is.
std::string roff(const std::string& text) {
  return "\\&" + replaced(replaced(replaced(text, "\\", "\\e"), "-", "\\-"), "'", "\\(aq") + "\n";
}

void write_man_options(std::ostream& out, const Options& options) {
  for (const Option& option : options)
    out << ".TP\n.B " << roff(usage_of(option)) << roff(option.help);
}

}  // namespace

void write_overview(std::ostream& out) {
  out << purpose << "\nUsage: sdckit VERB [OPTIONS]\n\nVerbs:\n";
  std::vector<Words> rows;
  for (const Verb& verb : verbs()) rows.push_back({verb.name, verb.summary});
  write_columns(out, rows, "  ", 1);
  out << "\n'sdckit help VERB' lists a verb's options.\n\nExample:\n  sdckit coeffs "
      << coeffs_verb().example << '\n';
}

void write_help(std::ostream& out, const Verb& verb) {
  out << verb.summary << "\nUsage: " << synopsis_of(verb) << '\n';
  std::vector<Group> groups = shared_groups(verb.formats);
  for (Group& group : groups) {
    std::erase_if(group.options, [&](const Option& option) {
      return std::ranges::count(verb.options, option.key(), &Option::key) > 0;
    });
  }
  groups.back().options.push_back({"-h,--help", "", "Print this help"});
  groups.insert(groups.begin(), {"Options of " + verb.name, verb.options});
  for (const auto& [title, options] : groups) {
    if (options.empty()) continue;
    out << '\n' << title << ":\n";
    std::vector<Words> rows;
    for (const Option& option : options) rows.push_back({usage_of(option), option.help});
    write_columns(out, rows, "  ", 1);
  }
  out << fmt::format("\nExample:\n  sdckit {} {}\n", verb.name, verb.example);
}

void write_man_page(std::ostream& out) {
  out << ".TH SDCKIT 1 \"\" \"sdckit " SDCKIT_VERSION "\"\n.nh\n.ad l\n.SH NAME\nsdckit \\- "
      << purpose
      << "\n.SH SYNOPSIS\n.B sdckit\n.I VERB\n.RI [ OPTIONS ]\n.br\n.B sdckit help\n.RI [ VERB ]\n"
         ".SH DESCRIPTION\n"
         "sdckit generates and analyses the coefficients of spectral deferred corrections.\n"
         "Each result says whether it is proved.\n"
         "Lists and repeated options select every combination of their values.\n.SH VERBS\n";
  for (const Verb& verb : verbs()) {
    out << ".SS " << roff(synopsis_of(verb)) << roff(verb.summary + ".");
    if (!verb.formats.empty()) out << roff("Formats: " + join(verb.formats, ", ") + ".");
    out << ".PP\n" << roff("Example: sdckit " + verb.name + " " + verb.example);
    write_man_options(out, verb.options);
  }
  out << ".SH SHARED OPTIONS\n";
  for (const auto& [title, options] :
       shared_groups({"text", "json", "csv", "or another of the verb's formats"})) {
    out << ".SS " << roff(title);
    write_man_options(out, options);
  }
  out << ".SH EXIT STATUS\n.TP\n.B 0\nDone.\n"
         ".TP\n.B 1\nA claim does not stand, or a search, a solver or a run failed.\n"
         ".TP\n.B 2\nBad input, or a limit was exceeded.\n"
         ".SH ENVIRONMENT\n.TP\n.B OMP_NUM_THREADS\nThe default of \\-\\-threads.\n"
         ".TP\n.B COLUMNS\nThe width of text on a terminal. Text for a pipe or a file is never "
         "wrapped.\n"
         ".SH SEE ALSO\nThe manual, in share/doc/sdckit/docs of the installation.\n";
}

}  // namespace sdckit::cli
