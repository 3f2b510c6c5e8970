#include "cli/command_line.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>

#include "app/methods.hpp"
#include "app/output.hpp"
#include "cli/help.hpp"

namespace sdckit::cli {
namespace {

using namespace detail;

void declare(CLI::App& app, const Option& option) {
  if (option.value.empty()) {
    app.add_flag(option.names)->disable_flag_override();
    return;
  }
  app.add_option(option.names)
      ->type_name(option.value)
      ->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
}

[[noreturn]] void reject_extra(const std::string& word, const Options& options) {
  if (!word.starts_with('-')) throw InputError("unexpected argument " + quote(word));
  Words known;
  for (const Option& option : options) {
    if (!option.is_positional()) known.push_back(option.key());
  }
  reject_name("option", word.substr(0, word.find('=')), known);
}

}  // namespace

Verb find_verb(const std::string& name) {
  const std::vector<Verb> all = verbs();
  Words names;
  for (const Verb& verb : all) names.push_back(verb.name);
  return all[find_name("verb", name, names)];
}

Options all_options(const Verb& verb) {
  Options options = verb.options;
  for (const Options& shared : {method_options(), output_options(verb.formats)}) {
    // A verb's own entry takes precedence, also for its place in the `command` of a result.
    for (const Option& option : shared) {
      if (std::ranges::count(verb.options, option.key(), &Option::key) == 0)
        options.push_back(option);
    }
  }
  return options;
}

std::variant<Invocation, WriteContent> parse_command_line(const Words& words) {
  if (words.empty()) throw InputError("no verb given; 'sdckit --help' lists them");
  const bool asks_help = is_among(words[0], "--help -h help");
  if (asks_help && (words.size() == 1 || is_among(words[1], "--help -h help")))
    return write_overview;
  if (words[0] == "--man") return write_man_page;
  if (words[0] == "--version")
    return [](std::ostream& out) { out << "sdckit " SDCKIT_VERSION "\n"; };
  const Verb verb = find_verb(words[asks_help ? 1 : 0]);
  const WriteContent help = [verb](std::ostream& out) { write_help(out, verb); };
  if (asks_help) return help;
  const Options options = all_options(verb);
  CLI::App app(verb.summary, "sdckit " + verb.name);
  app.allow_extras();
  for (const Option& option : options) declare(app, option);
  try {
    app.parse(Words(words.rbegin(), words.rend() - 1));
  } catch (const CLI::CallForHelp&) {
    return help;
  } catch (const CLI::Error& error) {
    throw InputError(error.what());
  }
  for (const std::string& extra : app.remaining()) {
    if (extra != "--") reject_extra(extra, options);
  }
  Invocation invocation{verb, Arguments(verb.name)};
  for (const Option& option : options) {
    const Words values = app.get_option(option.key())->results();
    if (values.size() > 1 && !option.repeatable && !option.value.empty()) {
      throw InputError(option.key() + " is given more than once");
    }
    for (const std::string& value : values) invocation.arguments.add(option, value);
  }
  return invocation;
}

}  // namespace sdckit::cli
