#include "app/output.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/write/code/code_text.hpp"
#include "io/write/plot/gnuplot.hpp"
#include "io/write/terminal.hpp"

namespace sdckit::app {
namespace {

/// Whether a file with this extension may hold anything.
bool promises_nothing(const std::string& extension) {
  return extension.find_first_not_of("0123456789") == std::string::npos ||
         is_among(extension, "dat data log new out text tmp");
}

/// No --format gives these, so a program that goes by the name could not open the file.
bool is_binary_container(const std::string& extension) {
  return is_among(extension,
                  "7z bz2 gz h5 hdf5 jld2 mat nc npz ods parquet pkl xls xlsx xz zip zst");
}

NumberFormat number_format_of(const OutputOptions& options) {
  exclude(options.float_type, {&options.digits});
  return options.digits ? NumberFormat::decimal(*options.digits) : options.float_type.or_default();
}

}  // namespace

Output::Output(const Request& request, const Frontend& frontend)
    : request_(request),
      frontend_(frontend),
      path_(request.destination.path.or_default()),
      pictures_(request.destination.picture.texts),
      blank_(request.command(), number_format_of(request.destination), {}) {
  const OutputOptions& options = request.destination;
  blank_.name_space = options.name_space.value_or("sdc_tables");
  blank_.has_lookup = request.verb.offer.has_lookup;
  require_namespace(blank_.name_space);
  if (options.path && path_.empty()) throw InputError("-o needs a name, but it is empty");
  if (request.verb.offer.formats.empty()) return;
  for (const std::string& picture : pictures_) {
    require_picture(picture);
    if (is_same_file(path_, picture))
      throw InputError(has_file() ? "--plot and -o name the same file"
                                  : "--plot names the file that standard output goes to");
  }
  require_writable(path_);
  choose_format();
  blank_.command += " --format " + format_->name;
  if (format_->check != nullptr) format_->check(blank_);
  if (!format_->has_namespace) note_idle(options.name_space, "in the format " + format_->name);
  if (may_be_drawn()) return;
  for (const Parameter* option : options.figure.all) note_idle(*option, "without --plot");
}

const Format* Output::figure_format_of(const std::string& path) const {
  return format_of_extension(extension_of(path), request_.verb.offer.of_figures().formats);
}

void Output::require_picture(const std::string& path) const {
  if (!is_picture_name(path) && figure_format_of(path) == nullptr) {
    std::string message = fmt::format("the picture {} must end in .svg, .png or .pdf", quote(path));
    for (const Format* format : request_.verb.offer.of_figures().formats)
      message +=
          fmt::format(", or in .{} for {}", split_words(format->extensions)[0], format->name);
    throw InputError(message);
  }
  require_writable(path);
}

void Output::choose_format() {
  const Offer& offer = request_.verb.offer;
  const OutputOptions& options = request_.destination;
  format_ = offer.formats[options.format.value_or(0)];
  if (frontend_.takes_records && path_.empty()) format_ = &format_of(Syntax::json);
  const std::string extension = extension_of(path_);
  const std::string offered = join(offer.names(), ", ");
  const auto refuse_extension = [&](std::string_view remedy) {
    throw InputError(fmt::format("sdckit has no format {}; this verb writes {}{}",
                                 quote("." + extension), offered, remedy));
  };
  if (is_binary_container(extension)) refuse_extension("");
  if (options.format && (is_picture_name(path_) || (extension == "npy" && !is(Syntax::npy))))
    throw InputError(
        fmt::format("the name {} contradicts --format {}", quote(path_), format_->name));
  if (options.format) return;
  if (offer.for_files != nullptr && has_file() &&
      (promises_nothing(extension) || extension == "txt")) {
    format_ = offer.for_files;
    return;
  }
  if (promises_nothing(extension)) return;
  const bool is_picture = is_picture_name(path_);
  if (is_picture && std::ranges::count(request_.own, &options.picture) > 0)
    return pictures_.push_back(path_);
  format_ = format_of_extension(extension, offer.formats);
  if (format_ != nullptr) return;
  const Format* other =
      format_of_extension(extension, Offer::where([](const Format&) { return true; }).formats);
  if (!is_picture && other == nullptr) refuse_extension(", and --format chooses one for any name");
  throw InputError(fmt::format("the name {} asks for {}, but this verb writes {}", quote(path_),
                               is_picture ? "a picture" : other->name, offered));
}

bool Output::has_file() const { return !is_standard_output(path_); }

Document Output::document(Records results) const {
  Document whole(blank_.command, blank_.format, std::move(results));
  whole.name_space = blank_.name_space;
  whole.has_lookup = blank_.has_lookup;
  return whole;
}

void Output::require_room(double count) const {
  const double digits = 0.31 * static_cast<double>(significant_bits(number_format()));
  const double bytes = count * (format_->bytes + (format_->has_digits ? digits : 0));
  if (bytes > limits::output_bytes) {
    throw LimitError(
        fmt::format("the output would take about {:.1f} GB, which exceeds the limit of {} GB",
                    bytes / 1e9, limits::output_bytes / 1'000'000'000));
  }
}

void Output::require_room_to_draw(int methods) const {
  if (has_picture()) require_range("for a picture, the number of methods", methods, 1, 100);
}

void Output::keep_place(Gap gap) const {
  const bool is_source = !format_->comment.empty();
  if (is(Syntax::npy) || is(Syntax::claims) || (is_source && !request_.methods.names_all_types())) {
    throw NoSuchMethod(fmt::format("the {} file would lack {}: {}", format_->name,
                                   method_label(gap.known), gap.reason()));
  }
  if (!frontend_.takes_records || has_file()) remark("skipped", gap.reason());
  gaps_.push_back(std::move(gap));
}

Records Output::missing() const {
  Records records;
  for (const Gap& gap : gaps_) records.push_back(gap.known);
  return records;
}

void Output::write_missing(std::ostream& out) const {
  // Source files lack only what "all" brought in, which may be hundreds, so each name has one line.
  std::set<std::string> names;
  for (const Gap& gap : gaps_) {
    const std::string label = method_label(gap.known);
    if (is(Syntax::text))
      write_columns(out, {{"No result for " + label + ": " + gap.reason()}}, "");
    const std::string name = plain_text(field(gap.known, "precond"));
    if (!format_->comment.empty() && names.insert(name).second) {
      out << comment_lines(
          format_->comment,
          fmt::format("Not in this file: {} where it does not exist, as for {}", name, label));
    }
  }
}

void Output::remark(std::string_view kind, std::string_view message) const {
  if (!request_.destination.quiet && said_.emplace(message).second) frontend_.remark(kind, message);
}

void Output::note_idle(const Parameter& option, std::string_view reason) const {
  if (option.is_given()) remark("note", fmt::format("{} has no effect {}", option.key(), reason));
}

std::unique_ptr<Progress> Output::progress(int tasks) const {
  return request_.destination.quiet || !frontend_.show_progress ? nullptr
                                                                : frontend_.show_progress(tasks);
}

void Output::write(Answer& answer) const {
  const bool has_rows_for_gaps = (is(Syntax::json) || is(Syntax::csv)) && !answer.records.empty();
  Records records = std::exchange(answer.records, {});
  Document results =
      document(has_rows_for_gaps ? with_gaps(std::move(records), gaps_) : std::move(records));
  if (frontend_.takes_records && path_.empty()) {
    answer.records = std::move(results.results);
    return;
  }
  if (is(Syntax::text)) answer.write = answer.write_text;
  if (!answer.write) answer.write = format_->*request_.verb.offer.writer;
  const WriteContent plain = [&](std::ostream& out) {
    answer.write(out, results);
    write_missing(out);
  };
  const WriteContent converted = [&](std::ostream& out) { format_->convert(out, plain); };
  const WriteContent& content = format_->convert != nullptr ? converted : plain;
  frontend_.before_results();
  if (is(Syntax::text) && (path_.empty() || path_ == "-")) return write_fitted(content);
  write_file(path_, content);
}

void Output::draw_pictures(Answer& answer) const {
  const FigureOptions& options = request_.destination.figure;
  const Page page =
      options.page_of(answer.make_figure(answer.labeller.assign(options.labels.or_default())));
  const auto written_as = [&](const Format& format) {
    return [page, write = format.write_figure, command = blank_.command](
               std::ostream& out, const auto&... /*results*/) { write(out, page, command); };
  };
  if (writes_figure()) answer.write = written_as(*format_);
  for (const std::string& picture : pictures_)
    is_picture_name(picture) ? draw(page, picture)
                             : write_file(picture, written_as(*figure_format_of(picture)));
}

Answer Output::deliver(Answer answer) const {
  std::exception_ptr failure;
  try {
    if (has_picture()) draw_pictures(answer);
  } catch (const Error&) {
    failure = std::current_exception();
  }
  const bool lacks_figure = writes_figure() && !answer.write;
  if (format_ != nullptr && std::ranges::count(pictures_, path_) == 0 && !lacks_figure)
    write(answer);
  if (failure) std::rethrow_exception(failure);
  for (const std::string& note : answer.closing_notes) remark("note", note);
  if (!path_.empty()) answer.records.clear();
  answer.number_format = number_format();
  return answer;
}

}  // namespace sdckit::app
