// The one table of output formats.
#pragma once

#include <iosfwd>

#include "io/record.hpp"

namespace sdckit::detail {

/// Names the formats for which some verb has a layout of its own.
enum class Syntax { text, json, csv, cpp, npy, claims, other };

struct Page;

struct Format {
  using Writer = void (*)(std::ostream&, const Document&);

  std::string name;
  /// The extensions of -o that choose it, separated by spaces.
  std::string_view extensions;
  /// For results that consist of single values, and for those of vectors and matrices. A verb
  /// offers every format that has the writer for its results.
  Writer write_rows = nullptr;
  Writer write_tables = nullptr;
  /// For a picture of lines. `command` is the one that made it.
  void (*write_figure)(std::ostream&, const Page&, const std::string& command) = nullptr;
  Syntax syntax = Syntax::other;
  /// Refuses, before any work is done, a document whose number type or namespace it cannot write.
  void (*check)(const Document&) = nullptr;
  bool has_namespace = false;
  /// Whether a table includes the sweeps past K by default. Programs need them; readers do not.
  bool has_later_sweeps = true;
  /// For the estimate of a file's size: the bytes of a number, and whether its digits add to them.
  int bytes = 8;
  bool has_digits = true;
  /// What starts a comment in a source file. Empty for data.
  std::string_view comment{};
  /// Turns the output of the writers into this format, for a variant of another.
  void (*convert)(std::ostream&, const std::function<void(std::ostream&)>& write) = nullptr;

  /// Whether a program includes it, and loops over its sweeps.
  bool is_code() const { return !comment.empty() && has_later_sweeps; }
};

const std::vector<Format>& formats();
const Format& format_of(Syntax syntax);

/// The first of `candidates` that the extension names, or null.
const Format* format_of_extension(const std::string& extension,
                                  const std::vector<const Format*>& candidates);

}  // namespace sdckit::detail
