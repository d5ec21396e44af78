#include "algorithms/core/solve.hpp"

#include <algorithm>
#include <chrono>

#include "algorithms/core/deadline.hpp"
#include "algorithms/core/names.hpp"

namespace fairgrid {
namespace {

constexpr double default_seconds = 10;
constexpr double evening_seconds = 1;
constexpr double explaining_seconds = 3;

/// Lifts the budget of work unless it was given, and says whether it did.
bool lift_budget(const Algorithm& algorithm, const Settings& given, Settings& settings) {
  const auto budget =
      std::ranges::find(algorithm.parameters, Parameter::Role::budget, &Parameter::role);
  if (budget == algorithm.parameters.end() || given.has(budget->name)) return false;
  settings.set(budget->name, budget->accept(Budget::unlimited));
  return true;
}

}  // namespace

const Algorithm& algorithm_named(const Problem& problem, std::string_view name) {
  if (!name.empty()) return find_named(problem.algorithms, name, "algorithm");
  if (problem.algorithms.empty()) throw InputError(problem.name + " has no algorithms");
  const auto recommended = std::ranges::find_if(problem.algorithms, &Algorithm::is_recommended);
  return recommended == problem.algorithms.end() ? problem.algorithms.back() : *recommended;
}

SolveResult solve(const Problem& problem, const std::any& instance, const SolveOptions& options,
                  Stop stop) {
  const Algorithm& algorithm = algorithm_named(problem, options.algorithm);
  Run run{resolve(algorithm.parameters, options.settings), Random(options.seed), {}, options.trace};
  std::optional<double> seconds = options.seconds;
  if (options.for_use && !options.repeatable &&
      lift_budget(algorithm, options.settings, run.settings))
    seconds = seconds.value_or(default_seconds);
  const std::optional<double> bound =
      options.known_bound ? options.known_bound : instance_bound(problem, instance);

  const auto start = std::chrono::steady_clock::now();
  const Deadline deadline(seconds, stop);
  run.stop = deadline.stop();
  Answer answer = algorithm.solve(instance, run);
  const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
  const bool stopped = run.stop.requested();
  if (options.on_answer) options.on_answer(answer);

  Verdict verdict = judge(problem, instance, answer, bound);
  const auto unless_repeatable = [&](double limit) {
    return options.repeatable ? std::nullopt : std::optional(limit);
  };
  // A heuristic that is asked for by name keeps its own objective.
  if (options.for_use && problem.even_out && answer.solution && !stop.requested() &&
      (verdict.optimal || algorithm.is_recommended)) {
    const Deadline soon(unless_repeatable(evening_seconds), stop);
    answer.solution = problem.even_out(instance, *answer.solution, soon.stop());
    verdict = judge(problem, instance, answer, bound);
  }
  SolveResult result{std::move(verdict), std::move(answer.solution), algorithm.name, taken.count(),
                     stopped};
  if (options.for_use && problem.find_conflict && result.conclusion == Conclusion::infeasible) {
    const Deadline soon(unless_repeatable(explaining_seconds), stop);
    result.conflict = problem.find_conflict(instance, soon.stop());
  }
  return result;
}

}  // namespace fairgrid
