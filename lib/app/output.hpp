// Where the results and the messages of one request go, and in which format.
#pragma once

#include <set>

#include "app/gaps.hpp"
#include "app/request.hpp"

namespace sdckit::app {

/// Shows how far a batch has come, for as long as it lives. Several threads may call it.
class Progress {
 public:
  virtual ~Progress() = default;
  virtual void set_activity(std::string_view activity) = 0;
  virtual void count_one_done() = 0;
};

/// What an adapter does for a verb.
struct Frontend {
  /// `kind` is "note", "warning" or "skipped", or else it marks progress.
  std::function<void(std::string_view kind, std::string_view message)> remark;
  /// Empty for no progress.
  std::function<std::unique_ptr<Progress>(int tasks)> show_progress{};
  /// Called before the results are written, which is the last thing that a verb does.
  std::function<void()> before_results = [] {};
  /// Whether the caller gets records and may draw the figure, in place of standard output.
  bool takes_records = false;
};

class Output {
 public:
  /// Checks the options, and that the files can be written.
  Output(const Request& request, const Frontend& frontend);

  const Format& format() const { return *format_; }
  bool is(Syntax syntax) const { return format_ != nullptr && format_->syntax == syntax; }
  const NumberFormat& number_format() const { return blank_.format; }
  /// Whether the results go to a file, so that the user does not see them now.
  bool has_file() const;
  /// Whether the format writes the figure in place of the results.
  bool writes_figure() const { return format_ != nullptr && format_->write_figure != nullptr; }
  bool has_picture() const { return !pictures_.empty() || writes_figure(); }
  bool may_be_drawn() const { return has_picture() || frontend_.takes_records; }
  /// Whether a result may hold a nested record, which a table in most formats cannot.
  bool can_nest() const { return is(Syntax::json) || (frontend_.takes_records && path_.empty()); }
  Document document(Records results) const;

  /// Throws LimitError when a picture is asked of too many methods.
  void require_room_to_draw(int methods) const;
  /// Throws LimitError when `count` numbers would exceed the limit on output.
  void require_room(double count) const;

  /// For a combination that does not exist, in the order of their positions. Throws NoSuchMethod
  /// where a program would miss it, or the format has no room for the reason.
  void keep_place(Gap gap) const;
  /// What is known of those, for a verb's own layout.
  Records missing() const;

  /// Passes it to the front end, unless --quiet is given or it was said before.
  void remark(std::string_view kind, std::string_view message) const;
  /// If the option is given, notes that it has no effect. `reason` completes that sentence.
  void note_idle(const Parameter& option, std::string_view reason) const;
  /// Null when none is shown.
  std::unique_ptr<Progress> progress(int tasks) const;

  /// Draws the figure where it is asked for, and writes the results unless -o names a picture.
  /// Neither is lost when the other fails.
  Answer deliver(Answer answer) const;

 private:
  /// Null unless the name is that of a figure in a format that the verb offers.
  const Format* figure_format_of(const std::string& path) const;
  void require_picture(const std::string& path) const;
  void choose_format();
  void draw_pictures(Answer& answer) const;
  void write(Answer& answer) const;
  void write_missing(std::ostream& out) const;

  const Request& request_;
  const Frontend& frontend_;
  std::string path_;
  Words pictures_;
  const Format* format_ = nullptr;
  /// The document, as yet without results.
  Document blank_;
  mutable std::set<std::string> said_;
  mutable Gaps gaps_;
};

}  // namespace sdckit::app
