// Where results and messages go, and in which formats.
#pragma once

#include <set>

#include "app/verbs.hpp"
#include "io/record/record.hpp"
#include "io/write/output_file.hpp"
#include "io/write/plot/figure.hpp"

namespace sdckit::cli {

Options output_options(const Words& formats);
/// What Output::write_tables() can write, and the option that names things in generated code.
Words table_formats();
Option namespace_option();
/// A verb with this option can draw.
Option plot_option(const std::string& content);

/// What a verb gives a caller in the same process, in place of standard output and error.
struct Capture {
  detail::Records results;
  NumberFormat format;
  Words remarks;
  /// Empty when the verb draws nothing.
  std::function<detail::Figure()> make_figure;
};

class Output {
 public:
  /// Checks the options, and that the files can be written. For a verb with no formats, -o names a
  /// folder.
  Output(const Arguments& arguments, const Verb& verb, Capture* capture = nullptr);

  const std::string& format() const { return format_; }
  const NumberFormat& number_format() const { return number_format_; }
  const std::string& command() const { return command_; }
  const std::string& name_space() const { return name_space_; }
  bool shows_progress() const { return !quiet_ && capture_ == nullptr; }
  /// Whether the results go to a file, so that the user does not see them now.
  bool has_file() const { return !detail::is_standard_output(path_); }
  bool has_picture() const { return !pictures_.empty(); }
  /// Also when the caller may draw the captured figure.
  bool may_be_drawn() const { return has_picture() || capture_ != nullptr; }

  /// Throws LimitError when a picture is asked of too many methods.
  void require_room_to_draw(int methods) const;
  /// Throws LimitError when `count` numbers would exceed the limit on output.
  void require_room(double count) const;
  /// One line on standard error, unless --quiet or it was said before.
  void remark(std::string_view kind, std::string_view message) const;

  void write(const detail::WriteContent& write_content) const;
  detail::Document document(detail::Records results) const;
  /// As JSON, as CSV with a row per result, or as text by `write_text`.
  void write_results(const detail::Records& results, const detail::WriteContent& write_text) const;
  /// The same, where text is a block for one result, and for several a table of the method and
  /// `keys`.
  void write_results(const detail::Records& results, const Words& keys) const;
  /// Results that consist of vectors and matrices, in any table format.
  void write_tables(const detail::Records& results, bool has_lookup = false) const;
  /// Draws the figure where it is asked for, and calls `write_data` unless -o names a picture.
  /// Neither is lost when the other fails. A capture keeps `make_figure`, so it must own its data.
  void write_with_picture(const std::function<detail::Figure()>& make_figure,
                          const std::function<void()>& write_data) const;

 private:
  void choose_format(const Arguments& arguments, const Verb& verb);

  /// Whether the results went to the capture, which they do unless -o names a file.
  bool captures(const detail::Records& results) const;

  Capture* capture_;
  std::string path_;
  Words pictures_;
  std::string format_;
  NumberFormat number_format_;
  std::string command_;
  std::string name_space_;
  bool quiet_;
  mutable std::set<std::string> said_;
};

}  // namespace sdckit::cli
