#include "cli/command_line.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>

namespace sdckit::cli {
namespace {

using namespace app;
using namespace detail;

void declare(CLI::App& parser, const Parameter& option) {
  if (option.placeholder.empty()) {
    parser.add_flag(option.names)->disable_flag_override();
    return;
  }
  parser.add_option(option.names)
      ->type_name(option.placeholder)
      ->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
}

[[noreturn]] void reject_extra(const std::string& word, const Parameters& options) {
  if (!word.starts_with('-')) throw InputError("unexpected argument " + quote(word));
  Words known;
  for (const Parameter* option : options) {
    if (!option->is_positional()) known.push_back(option->key());
  }
  reject_name("option", word.substr(0, word.find('=')), known);
}

}  // namespace

std::variant<std::unique_ptr<Request>, WriteContent> parse_command_line(const Words& words) {
  if (words.empty()) throw InputError("no verb given; 'sdckit --help' lists them");
  const bool asks_help = is_among(words[0], "--help -h help");
  if (asks_help && (words.size() == 1 || is_among(words[1], "--help -h help")))
    return write_overview;
  if (words[0] == "--man") return write_man_page;
  if (words[0] == "--version")
    return [](std::ostream& out) { out << "sdckit " SDCKIT_VERSION "\n"; };
  const Verb& verb = find_verb(words[asks_help ? 1 : 0]);
  const WriteContent help = [&verb](std::ostream& out) { write_help(out, verb); };
  if (asks_help && words.back() == "keys")
    return [&verb](std::ostream& out) { write_keys(out, verb); };
  if (asks_help) return help;
  std::unique_ptr<Request> request = verb.make_request(verb);
  const Parameters options = request->parameters();
  CLI::App parser(verb.summary, "sdckit " + verb.name);
  parser.allow_extras();
  for (const Parameter* option : options) declare(parser, *option);
  try {
    parser.parse(Words(words.rbegin(), words.rend() - 1));
  } catch (const CLI::CallForHelp&) {
    return help;
  } catch (const CLI::Error& error) {
    throw InputError(error.what());
  }
  for (const std::string& extra : parser.remaining()) {
    if (extra != "--") reject_extra(extra, options);
  }
  for (Parameter* option : options) {
    const Words values = parser.get_option(option->key())->results();
    if (values.size() > 1 && !option->is_repeatable() && !option->placeholder.empty())
      throw InputError(option->key() + " is given more than once");
    if (!values.empty()) option->set(values);
  }
  return request;
}

}  // namespace sdckit::cli
