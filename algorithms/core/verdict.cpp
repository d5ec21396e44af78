#include "algorithms/core/verdict.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace fairgrid {
namespace {

constexpr double widest_rounding = 1e-9;

std::optional<double> tighter(Sense sense, std::optional<double> one, std::optional<double> other) {
  if (!one || !other) return one ? one : other;
  return sense == Sense::minimise ? std::max(*one, *other) : std::min(*one, *other);
}

}  // namespace

std::optional<double> instance_bound(const Problem& problem, const std::any& instance) {
  if (!problem.bound) return std::nullopt;
  return problem.bound(instance);
}

Verdict judge(const Problem& problem, const std::any& instance, const Answer& answer,
              std::optional<double> known_bound) {
  if (answer.bound && !std::isfinite(*answer.bound)) {
    throw InvalidAnswer("the bound is not a finite number");
  }
  Verdict verdict{.bound = tighter(problem.sense, answer.bound, known_bound),
                  .metrics = answer.metrics};
  if (!answer.solution) return verdict;

  if (!problem.check) throw InputError(problem.name + " has no check");
  const Evaluation found = problem.check(instance, *answer.solution);
  if (!std::isfinite(found.objective))
    throw InvalidAnswer("the check's objective is not a finite number");
  verdict.objective = found.objective;
  verdict.metrics.insert(verdict.metrics.end(), found.metrics.begin(), found.metrics.end());
  verdict.optimal = found.optimal.value_or(false);
  if (verdict.bound) {
    const double gap =
        (found.objective - *verdict.bound) * (problem.sense == Sense::minimise ? 1 : -1);
    const double rounding = found.tolerance * std::abs(found.objective);
    if (gap < -rounding) {
      throw InvalidAnswer(fmt::format("the solution's objective {} disproves the bound {}",
                                      found.objective, *verdict.bound));
    }
    if (gap <= rounding && found.optimal == false) {
      throw InvalidAnswer("the bound meets the objective, but the check finds a better solution");
    }
    verdict.optimal = verdict.optimal || gap <= rounding;
  }
  // A bound that a wide tolerance lets pass for a proof is still no tighter than it is.
  const bool falls_short = verdict.bound && !found.optimal && found.tolerance > widest_rounding &&
                           tighter(problem.sense, verdict.bound, found.objective) != verdict.bound;
  if (verdict.optimal && !falls_short) verdict.bound = found.objective;
  return verdict;
}

}  // namespace fairgrid
