// A verb's options as the user gave them, and the parsers of their values.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "sdckit/number.hpp"
#include "sdckit/support/words.hpp"

namespace sdckit::cli {

using detail::Words;

struct Option {
  /// "-M,--nodes", "--quiet", or "file" for a positional argument. The last name is the key.
  std::string names;
  /// What the help calls its value. Empty for a flag.
  std::string value;
  std::string help;
  bool repeatable = false;

  std::string key() const { return names.substr(names.rfind(',') + 1); }
  bool is_positional() const { return !names.starts_with('-'); }
};

using Options = std::vector<Option>;

class Arguments {
 public:
  explicit Arguments(std::string verb) : verb_(std::move(verb)) {}
  void add(const Option& option, std::string value) {
    given_.push_back({option, std::move(value)});
  }

  /// Lets `name` stand for these bytes where an option takes a file.
  void add_contents(std::string name, std::string bytes) {
    contents_[std::move(name)] = std::move(bytes);
  }
  /// Those bytes, or else the file's, or for "-" standard input's.
  std::string file_bytes(const std::string& path) const;

  bool has(std::string_view key) const { return !all(key).empty(); }
  Words all(std::string_view key) const;
  /// The same for an option that takes a name each time, with a hint for "a,b".
  Words each_name(std::string_view key) const;
  std::optional<std::string> text(std::string_view key) const;
  /// The position of the value among `names`; 0 when the option is absent.
  int choice(std::string_view key, const Words& names) const;
  /// A list of some of `known`, separated by commas. `what` names one of them in an error.
  Words names(std::string_view key, std::string_view what, const Words& known) const;
  std::optional<int> integer(std::string_view key, int low, int high) const;
  std::optional<double> real(std::string_view key) const;
  /// Exactly `count` numbers separated by commas, or none when the option is absent.
  Numbers numbers(std::string_view key, int count) const;
  /// "RE,IM"
  std::optional<ComplexNumber> point(std::string_view key) const;
  /// "2..8", "3,5" or a mixture, without repeats. Empty when the option is absent.
  std::vector<int> integers(std::string_view key, std::string_view what, int low, int high) const;

  /// Throws InputError when `key` is given together with one of `others`.
  void exclude(std::string_view key, const Words& others) const;

  /// Throws InputError for --growth, unless the method is IMEX.
  void allow_growth_if(bool is_imex) const;

  /// A shell command that gives the same output. It leaves out what cannot change the output.
  std::string command() const;

 private:
  struct Given {
    Option option;
    std::string value;
  };
  std::string verb_;
  std::vector<Given> given_;
  std::map<std::string, std::string> contents_;
};

}  // namespace sdckit::cli
