#include "engine/launch/certificate.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/sandbox/run_clock.hpp"
#include "io/instances/reading.hpp"
#include "io/render/times.hpp"
#include "io/text/json_output.hpp"

namespace fairgrid {

std::string make_certificate(const Problem& problem, const std::any& instance,
                             SolutionView solution, double seconds) {
  if (!problem.certify) throw InputError(problem.name + " has no certificates");
  const double objective = problem.check(instance, solution).objective;
  RunClock& clock = RunClock::instance();
  const Stop stop = clock.stop_after(seconds, clock.now_nanoseconds());
  const std::optional<std::string> proof = problem.certify(instance, solution, stop);
  if (!proof) {
    throw InputError(stop.requested() ? "no proof was found within " + time_text(seconds)
                                      : "no proof was found that the checker could follow");
  }
  // The instance and the proof are JSON already, and may be too large to parse again for nothing.
  return fmt::format(
      R"({{"problem": {}, "objective": {},{}"instance": {},{}"solution": [{}],{}"proof": {}}}{})",
      json_line(problem.name), json_line(json_figure(objective)), '\n',
      problem.forms.write(instance), '\n', fmt::join(solution, ","), '\n', *proof, '\n');
}

}  // namespace fairgrid
