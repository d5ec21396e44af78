#include "engine/launch/certificate.hpp"

#include <fmt/format.h>

#include "algorithms/core/deadline.hpp"
#include "algorithms/core/names.hpp"
#include "engine/process/signals.hpp"
#include "io/instances/reading.hpp"
#include "io/render/times.hpp"
#include "io/text/json_output.hpp"

namespace fairgrid {

std::string make_certificate(const Problem& problem, const std::any& instance,
                             SolutionView solution, double seconds) {
  if (!problem.certify) throw InputError(problem.name + " has no certificates");
  const double objective = problem.check(instance, solution).objective;
  const Deadline deadline(seconds, set_stop(false));
  const Stop stop = deadline.stop();
  const std::optional<std::string> proof = problem.certify(instance, solution, stop);
  if (!proof) {
    throw InputError(stop.requested() ? "no proof was found within " + time_text(seconds)
                                      : "no proof was found that the checker could follow");
  }
  // The instance and the proof are JSON already, and may be too large to parse again for nothing.
  return fmt::format(
      R"({{"problem": {}, "objective": {},{}"instance": {},{}"solution": [{}],{}"proof": {}}}{})",
      Json(problem.name).text(), json_figure(objective).text(), '\n', problem.forms.write(instance),
      '\n', join(solution, ","), '\n', *proof, '\n');
}

}  // namespace fairgrid
