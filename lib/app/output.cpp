#include "app/output.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <csignal>
#include <map>

#include "app/idle_options.hpp"
#include "io/write/code/code_tables.hpp"
#include "io/write/code/code_text.hpp"
#include "io/write/data/csv_writer.hpp"
#include "io/write/data/json_writer.hpp"
#include "io/write/data/text_writer.hpp"
#include "io/write/plot/gnuplot.hpp"
#include "io/write/terminal.hpp"
#include "sdckit/limits.hpp"
#include "sdckit/number/rounding.hpp"

namespace sdckit::cli {
namespace {

using namespace detail;

/// Empty when the extension names no format of ours.
std::string format_of_extension(const std::string& extension) {
  static const std::map<std::string, std::string> formats{
      {"txt", "text"},  {"json", "json"}, {"csv", "csv"},   {"hpp", "cpp"}, {"hh", "cpp"},
      {"hxx", "cpp"},   {"cpp", "cpp"},   {"h", "c"},       {"c", "c"},     {"f90", "fortran"},
      {"py", "python"}, {"jl", "julia"},  {"tex", "latex"}, {"npy", "npy"}};
  const auto found = formats.find(extension);
  return found == formats.end() ? "" : found->second;
}

/// Whether a file with this extension may hold anything.
bool promises_nothing(const std::string& extension) {
  return extension.find_first_not_of("0123456789") == std::string::npos ||
         is_among(extension, "dat data log new out text tmp");
}

NumberFormat choose_number_format(const Arguments& arguments) {
  arguments.exclude("--float", {"--digits"});
  if (const auto digits = arguments.integer("--digits", 1, limits::digits)) {
    return NumberFormat::decimal(*digits);
  }
  return NumberFormat::named(arguments.text("--float").value_or("double"));
}

}  // namespace

Options output_options(const Words& formats) {
  Options options{{"-o,--output", formats.empty() ? "DIR" : "FILE",
                   formats.empty() ? "The folder to write" : "Write here, not to standard output"},
                  {"--float", "TYPE",
                   "Round to float (float32), double (float64; default), long-double or float128"},
                  {"--digits", "N", "Round to N significant decimal digits"},
                  {"--threads", "N", "Use at most N threads (default: all cores)"},
                  {"--quiet", "", "No progress, notes or warnings"}};
  if (!formats.empty()) {
    options.insert(
        options.begin() + 1,
        {"--format", "NAME",
         join(formats, ", ") + " (default: from the extension of -o, else " + formats[0] + ")"});
  }
  return options;
}

Words table_formats() {
  return {"text", "json", "csv", "cpp", "c", "fortran", "python", "julia", "latex"};
}

Option namespace_option() {
  return {"--namespace", "NAME",
          "The namespace, module or prefix of generated code (default sdc_tables)"};
}

Option plot_option(const std::string& content) {
  return {"--plot", "FILE", "Draw " + content + " as .svg, .png or .pdf; needs gnuplot"};
}

Output::Output(const Arguments& arguments, const Verb& verb, Capture* capture)
    : capture_(capture),
      path_(arguments.text("--output").value_or("")),
      pictures_(arguments.all("--plot")),
      number_format_(choose_number_format(arguments)),
      command_(arguments.command()),
      name_space_(arguments.text("--namespace").value_or("sdc_tables")),
      quiet_(arguments.has("--quiet")) {
  require_namespace(name_space_);
  if (arguments.has("--output") && path_.empty())
    throw InputError("-o needs a name, but it is empty");
  if (verb.formats.empty()) return;
  for (const std::string& picture : pictures_) {
    require_picture_name(picture);
    if (is_same_file(path_, picture))
      throw InputError(has_file() ? "--plot and -o name the same file"
                                  : "--plot names the file that standard output goes to");
  }
  require_writable(path_);
  choose_format(arguments, verb);
  command_ += " --format " + format_;
  require_number_type(format_, number_format_);
  if (!is_among(format_, "cpp c fortran julia"))
    note_idle(arguments, *this, "--namespace", "in the format " + format_);
}

void Output::choose_format(const Arguments& arguments, const Verb& verb) {
  format_ = verb.formats[arguments.choice("--format", verb.formats)];
  if (capture_ != nullptr && path_.empty()) format_ = "json";
  const std::string extension = extension_of(path_);
  if (arguments.has("--format") || promises_nothing(extension)) return;
  const bool is_picture = is_picture_name(path_);
  const std::string implied = is_picture ? "a picture" : format_of_extension(extension);
  if (is_picture && std::ranges::count(verb.options, "--plot", &Option::key) > 0) {
    pictures_.push_back(path_);
  } else if (implied.empty()) {
    remark("warning",
           fmt::format("sdckit has no format {}, so {} gets {}; this verb writes {}",
                       quote("." + extension), quote(path_), format_, join(verb.formats, ", ")));
  } else if (std::ranges::count(verb.formats, implied) > 0) {
    format_ = implied;
  } else {
    throw InputError(fmt::format("the name {} asks for {}, but this verb writes {}", quote(path_),
                                 implied, join(verb.formats, ", ")));
  }
}

void Output::require_room(double count) const {
  const double digits = 0.31 * static_cast<double>(significant_bits(number_format_));
  const double bytes = count * (format_ == "npy" ? 8 : digits + (format_ == "csv" ? 50 : 8));
  if (bytes > limits::output_bytes) {
    throw LimitError(
        fmt::format("the output would take about {:.1f} GB, which exceeds the limit of {} GB",
                    bytes / 1e9, limits::output_bytes / 1'000'000'000));
  }
}

void Output::require_room_to_draw(int methods) const {
  if (has_picture()) require_range("for a picture, the number of methods", methods, 1, 100);
}

void Output::remark(std::string_view kind, std::string_view message) const {
  if (quiet_ || !said_.emplace(message).second) return;
  if (capture_ != nullptr) {
    if (is_among(kind, "note warning skipped")) capture_->remarks.emplace_back(message);
    return;
  }
  print_message(kind, message);
}

void Output::write(const WriteContent& write_content) const {
  // The data come last, so a reader that leaves may now end the program, as it does any other.
  if (capture_ == nullptr) std::signal(SIGPIPE, SIG_DFL);
  if (format_ == "text" && (path_.empty() || path_ == "-")) return write_fitted(write_content);
  write_file(path_, write_content);
}

void Output::write_with_picture(const std::function<Figure()>& make_figure,
                                const std::function<void()>& write_data) const {
  std::exception_ptr failure;
  try {
    const Figure figure = has_picture() ? make_figure() : Figure();
    for (const std::string& picture : pictures_) draw(figure, picture);
  } catch (const Error&) {
    failure = std::current_exception();
  }
  if (capture_ != nullptr) capture_->make_figure = make_figure;
  if (std::ranges::count(pictures_, path_) == 0) write_data();
  if (failure) std::rethrow_exception(failure);
}

bool Output::captures(const Records& results) const {
  if (capture_ == nullptr || !path_.empty()) return false;
  capture_->results = document(results).results;
  capture_->format = number_format_;
  return true;
}

Document Output::document(Records results) const {
  return {command_, number_format_, std::move(results)};
}

void Output::write_results(const Records& results, const WriteContent& write_text) const {
  if (captures(results)) return;
  if (format_ == "text") return write(write_text);
  write([&](std::ostream& out) {
    (format_ == "json" ? write_json : write_csv_rows)(out, document(results));
  });
}

void Output::write_results(const Records& results, const Words& keys) const {
  write_results(results,
                [&](std::ostream& out) { write_text_results(out, document(results), keys); });
}

void Output::write_tables(const Records& results, bool has_lookup) const {
  static const std::map<std::string, void (*)(std::ostream&, const Document&)> writers{
      {"text", write_text_blocks},
      {"json", write_json},
      {"csv", write_csv_entries},
      {"python", write_python},
      {"latex", write_latex}};
  static const std::map<std::string, void (*)(std::ostream&, const Document&, const std::string&)>
      named_writers{{"c", write_c},
                    {"cpp", write_cpp_constants},
                    {"fortran", write_fortran},
                    {"julia", write_julia}};
  if (captures(results)) return;
  Document tables = document(results);
  tables.has_lookup = has_lookup;
  write([&](std::ostream& out) {
    if (writers.contains(format_)) return writers.at(format_)(out, tables);
    named_writers.at(format_)(out, tables, name_space_);
  });
}

}  // namespace sdckit::cli
