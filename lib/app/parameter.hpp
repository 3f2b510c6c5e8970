// The members of a request. Each has a type for its verb, and a name and a help for the adapters.
#pragma once

#include <functional>
#include <optional>

#include "io/read/own/own_files.hpp"
#include "sdckit/limits.hpp"
#include "sdckit/number.hpp"

namespace sdckit::app {

using namespace detail;

class Parameter;
using Parameters = std::vector<Parameter*>;

/// A member of a request, as an adapter sees it: something with a name that can be set.
class Parameter {
 public:
  Parameter(std::string own_names, std::string own_placeholder, std::string own_help)
      : names(std::move(own_names)),
        placeholder(std::move(own_placeholder)),
        help(std::move(own_help)) {}
  Parameter(const Parameter&) = delete;
  Parameter& operator=(const Parameter&) = delete;
  virtual ~Parameter() = default;

  /// Takes a text for each time that it is given. For a file, `given` may stand in for what the
  /// path holds. Throws InputError for a text that is no value of its type.
  void set(Words values, std::optional<Contents> given = {}) {
    texts = std::move(values);
    contents = std::move(given);
    parse();
  }

  std::string key() const { return names.substr(names.rfind(',') + 1); }
  std::string short_name() const { return names.substr(0, names.find(',')); }
  bool is_positional() const { return !names.starts_with('-'); }
  virtual bool is_repeatable() const { return false; }
  bool is_given() const { return !texts.empty(); }
  const std::string& text() const { return texts.back(); }

  /// "-M,--nodes", "--quiet", or "file" for a positional argument. The last name is the key.
  std::string names;
  /// What the help calls its value. Empty for a flag.
  std::string placeholder;
  std::string help;
  Words texts;
  std::optional<Contents> contents;

 private:
  virtual void parse() = 0;
};

template <class T>
using Parser = std::function<T(const Parameter&)>;

/// A path, "-" for standard input, or a name for contents that are in memory.
struct InputFile {
  std::string path;
  std::optional<Contents> contents;
  long long most_bytes = limits::input_bytes;

  std::string label() const { return path == "-" ? "standard input" : quote(path); }
  /// Returns reader(contents). Errors name the file.
  template <class Read>
  auto read(Read reader) const {
    return in_context(label(), [&] { return contents ? reader(*contents) : reader(bytes()); });
  }
  std::string bytes() const;
};

/// The parser that a type has by default. Words has a word for each time that the option is given.
template <class T>
T parse_as(const Parameter& parameter);
// clang-format off
template <> bool parse_as(const Parameter&);
template <> double parse_as(const Parameter& parameter);
template <> std::string parse_as(const Parameter& parameter);
template <> Words parse_as(const Parameter& parameter);
template <> Number parse_as(const Parameter& parameter);
template <> ComplexNumber parse_as(const Parameter& parameter);
template <> InputFile parse_as(const Parameter& parameter);
// clang-format on

/// The same member, as its verb sees it: a T, or `nullopt` when it is not given.
template <class T>
class Option : public Parameter, public std::optional<T> {
 public:
  /// Enters itself into `list`, so that declaring the member is all that an option takes.
  Option(Parameters& list, std::string own_names, std::string own_placeholder, std::string own_help,
         Parser<T> parser = parse_as<T>)
      : Parameter(std::move(own_names), std::move(own_placeholder), std::move(own_help)),
        parser_(std::move(parser)) {
    list.push_back(this);
  }

  const std::optional<T>& optional() const { return *this; }
  T or_default() const { return this->value_or(T()); }

 private:
  void parse() override { this->emplace(parser_(*this)); }

  Parser<T> parser_;
};

template <class T>
struct Repeated : Option<T> {
  using Option<T>::Option;
  bool is_repeatable() const override { return true; }
};

// Further parsers. `what` names one value in an error.

Parser<int> integer_in(int low, int high);
/// "2..8", "3,5" or a mixture, without repeats.
Parser<std::vector<int>> integers_in(const std::string& what, int low, int high);
/// Exactly `count`, separated by commas.
Parser<Numbers> numbers(int count);
/// Some of `known`, separated by commas.
Parser<Words> some_of(const std::string& what, const Words& known);
/// A name for each time that it is given, with a hint for "a,b".
Words single_names(const Parameter& parameter);

/// The value whose position in its enumeration is that of the text among `names`.
template <class Enum>
Parser<Enum> one_of(const Words& names) {
  return [=](const Parameter& parameter) {
    return static_cast<Enum>(find_name(parameter.key() + " value", parameter.text(), names));
  };
}

/// The same for an enumeration whose values have a name(), up to `last`.
template <class Enum>
Parser<Enum> one_up_to(Enum last) {
  Words names;
  for (int i = 0; i <= static_cast<int>(last); ++i) names.push_back(name(static_cast<Enum>(i)));
  return one_of<Enum>(names);
}

/// Throws InputError when `parameter` is given together with one of `others`.
void exclude(const Parameter& parameter, const std::vector<const Parameter*>& others);

}  // namespace sdckit::app
