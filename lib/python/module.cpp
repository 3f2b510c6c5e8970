// The verbs of the command line, run inside the process. So a new option or key needs no binding.
#include <omp.h>
#include <pybind11/stl.h>

#include "app/output.hpp"
#include "cli/command_line.hpp"
#include "to_python.hpp"
#include "worker.hpp"

namespace sdckit::python {
namespace {

namespace py = pybind11;

/// An option's key, its value, and the bytes that the value names in place of a file.
using Given = std::tuple<std::string, std::string, std::optional<std::string>>;

struct Picture {
  std::function<detail::Figure()> make_figure;
};

class Command {
 public:
  explicit Command(const std::string& name)
      : verb_(cli::find_verb(name)), options_(cli::all_options(verb_)) {}

  std::string summary() const { return verb_.summary; }

  py::list options() const {
    py::list list;
    for (const cli::Option& option : options_)
      list.append(py::make_tuple(option.key(), option.value, option.repeatable, option.help));
    return list;
  }

  py::tuple run(const std::vector<Given>& given) const {
    cli::Arguments arguments(verb_.name);
    for (const auto& [key, value, contents] : given) {
      arguments.add(
          options_.at(std::ranges::find(options_, key, &cli::Option::key) - options_.begin()),
          value);
      if (contents) arguments.add_contents(value, *contents);
    }
    const auto capture = std::make_shared<cli::Capture>();
    const int threads = arguments.integer("--threads", 1, 1024).value_or(omp_get_max_threads());
    run_interruptibly([capture, threads, verb = verb_, arguments = std::move(arguments)] {
      omp_set_num_threads(threads);
      verb.run(arguments, cli::Output(arguments, verb, capture.get()));
    });
    py::list results;
    for (const detail::Record& record : capture->results)
      results.append(to_python(record, capture->format));
    return py::make_tuple(results, capture->format.name(), capture->remarks,
                          Picture{std::move(capture->make_figure)});
  }

 private:
  cli::Verb verb_;
  cli::Options options_;
};

}  // namespace

PYBIND11_MODULE(_native, module) {
  module.attr("version") = SDCKIT_VERSION;
  // pybind11 tries the last one first.
  const py::handle error = py::register_exception<Error>(module, "Error");
  const py::handle input_error = py::register_exception<InputError>(
      module, "InputError", py::make_tuple(error, py::handle(PyExc_ValueError)));
  py::register_exception<NoSuchMethod>(module, "NoSuchMethod", input_error);
  py::register_exception<LimitError>(module, "LimitError", input_error);
  py::register_exception<SolverError>(module, "SolverError",
                                      py::make_tuple(error, py::handle(PyExc_RuntimeError)));
  py::class_<Picture>(module, "Picture").def("figure", [](const Picture& picture) -> py::object {
    if (!picture.make_figure) return py::none();
    const auto figure = std::make_shared<detail::Figure>();
    run_interruptibly([figure, picture] { *figure = picture.make_figure(); });
    return to_python(*figure);
  });
  py::class_<Command>(module, "Command")
      .def(py::init<const std::string&>())
      .def("summary", &Command::summary)
      .def("options", &Command::options)
      .def("run", &Command::run);
}

}  // namespace sdckit::python
