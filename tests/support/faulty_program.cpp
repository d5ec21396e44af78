// fairgrid with two more algorithms for machine-covering: one that sleeps, and one that misbehaves.
// It also has a problem that hangs.
#include <chrono>
#include <csignal>
#include <cstdlib>
#include <thread>

#include "algorithms/core/names.hpp"
#include "algorithms/machine_covering/instance.hpp"
#include "engine/program.hpp"

namespace fairgrid {
namespace {

using machine_covering::Instance;

Answer at_random(const Instance& instance, Run& run) {
  Solution solution(instance.jobs());
  for (std::int32_t& machine : solution) machine = run.random.below(instance.machines);
  return {solution};
}

void pause_for(double seconds) {
  std::this_thread::sleep_for(std::chrono::duration<double>(seconds));
}

Answer sleep(const Instance& instance, Run& run) {
  pause_for(run.settings.real("seconds") + run.settings.real("seconds_a_job") * instance.jobs());
  return at_random(instance, run);
}

Answer misbehave(const Instance& instance, Run& run) {
  const std::string& how = run.settings.text("how");
  run.report(1);
  if (how == "segfault") {
    std::signal(SIGSEGV, SIG_DFL);  // A sanitizer's handler would turn it into an exit.
    std::raise(SIGSEGV);
  }
  if (how == "abort") std::abort();
  if (how == "exit") std::_Exit(0);
  if (how == "throw") throw std::runtime_error("out of ideas");
  if (how == "wrong") return {Solution(instance.jobs(), instance.machines)};
  while (how == "hang" || (how == "dawdle" && !run.stop.requested())) pause_for(0.01);
  std::vector<std::string> hoard;
  while (how == "hoard" && hoard.size() < 100) hoard.emplace_back(10 << 20, 'x');
  Answer answer = at_random(instance, run);
  if (how == "boast") answer.bound = -1;
  return answer;
}

Problem hanging() {
  return {.name = "hanging",
          .grid = {Parameter::text("in", "")},
          .generate =
              [](const Settings& cell, Random&) {
                while (cell.text("in") == "generator") pause_for(1);
                return std::any(cell.text("in"));
              },
          .check =
              [](const std::string& where, SolutionView) {
                while (where == "check") pause_for(1);
                return Evaluation{};
              },
          .algorithms = {{.name = "any",
                          .solve = [](const std::string&, Run&) { return Answer{Solution{}}; }}}};
}

}  // namespace
}  // namespace fairgrid

int main(int argc, char** argv) {
  using namespace fairgrid;
  auto problems = built_in_problems();
  add_algorithm(problems, "machine-covering",
                {.name = "sleep",
                 .parameters = {Parameter::real("seconds", "", 0, 1000, 0),
                                Parameter::real("seconds_a_job", "", 0, 1, 0)},
                 .solve = fairgrid::sleep});
  add_algorithm(
      problems, "machine-covering",
      {.name = "misbehave", .parameters = {Parameter::text("how", "")}, .solve = misbehave});
  if (std::getenv("REPLACE_LPT") != nullptr)
    find_named(find_named(problems, "machine-covering", "").algorithms, "lpt", "").solve =
        at_random;
  problems.push_back(hanging());
  return run_program(argc, argv, problems);
}
