// The module fairgrid._core: one call that reads an instance and solves it. The package gives it
// Python's manners.
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <algorithm>

#include "algorithms/core/names.hpp"
#include "algorithms/problems.hpp"
#include "engine/python/guarded_solve.hpp"
#include "io/instances/reading.hpp"
#include "io/instances/typed_options.hpp"
#include "io/render/schedule.hpp"
#include "io/text/units.hpp"

namespace fairgrid {
namespace {

namespace py = pybind11;

using Typed = std::map<std::string, std::string>;

constexpr std::size_t bytes_of_a_large_instance = 1 << 14;

struct Solved {
  const Problem& problem;
  LoadedInstance loaded;
  SolveResult result;

  [[nodiscard]] SolvedInstance whole() const { return {result, problem, loaded}; }
};

Solved read_and_solve(const std::string& problem_name, const std::optional<std::string>& path,
                      std::string text, const std::string& algorithm_name, Typed options,
                      const std::optional<std::string>& time_limit, const std::string& seed,
                      Stop stop) {
  static const std::vector<Problem> problems = built_in_problems();
  const Problem& problem = find_named(problems, problem_name, "problem");
  const Algorithm& algorithm = algorithm_named(problem, algorithm_name);
  SolveOptions how{.algorithm = algorithm.name, .seed = parse_seed(seed), .for_use = true};
  if (time_limit) how.seconds = parse_duration(*time_limit);
  for (const Parameter& parameter : algorithm.parameters) {
    if (const auto given = options.extract(parameter.name))
      how.settings.set(parameter.name, parameter.parse(given.mapped()));
  }
  const Settings reading = reader_settings(problem, options, problems);
  const TextFile file = path ? read_instance_file(problem, *path, reading)
                             : decode_text("the instance", std::move(text));
  LoadedInstance loaded = read_instance(problem, file, reading, problems);
  SolveResult result = guarded_solve(problem, loaded.instance, how,
                                     file.text.size() > bytes_of_a_large_instance, stop);
  return {problem, std::move(loaded), std::move(result)};
}

Solved solve_for_python(const std::string& problem, const std::optional<std::string>& path,
                        std::string text, const std::string& algorithm, Typed options,
                        const std::optional<std::string>& time_limit, const std::string& seed) {
  const InterruptWatch watch;
  Solved solved = [&] {
    const py::gil_scoped_release others_may_run;
    return read_and_solve(problem, path, std::move(text), algorithm, std::move(options), time_limit,
                          seed, watch.stop());
  }();
  if (!watch.stop().requested()) return solved;
  // Only the main thread hears of a signal, and its handler need not raise anything.
  if (PyErr_CheckSignals() == 0) PyErr_SetNone(PyExc_KeyboardInterrupt);
  throw py::error_already_set();
}

}  // namespace
}  // namespace fairgrid

PYBIND11_MODULE(_core, module) {
  using fairgrid::Solved;
  module.attr("__version__") = FAIRGRID_VERSION;
  const auto error =
      pybind11::register_exception<fairgrid::InputError>(module, "InputError", PyExc_ValueError);
  error.attr("__module__") = "fairgrid";
  error.doc() = "An instance, a job or an option is at fault. The message names the cause.";
  pybind11::class_<Solved>(module, "Solved")
      .def("solution", [](const Solved& solved) { return solved.result.solution; })
      .def("notes", [](const Solved& solved) { return solved.loaded.notes; })
      .def("loads", [](const Solved& solved) { return schedule_loads(solved.whole()); })
      .def("json", [](const Solved& solved) { return schedule_json(solved.whole()); })
      .def("text", [](const Solved& solved) { return schedule_text(solved.whole()); });
  module.def("solve", fairgrid::solve_for_python);
}
