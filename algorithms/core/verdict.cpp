#include "algorithms/core/verdict.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace fairgrid {
namespace {

constexpr double widest_rounding = 1e-9;
constexpr std::array<std::string_view, 5> conclusion_names{"", "yes", "no", "infeasible",
                                                           "skipped"};

std::optional<double> tighter(Sense sense, std::optional<double> one, std::optional<double> other) {
  if (!one || !other) return one ? one : other;
  return sense == Sense::minimise ? std::max(*one, *other) : std::min(*one, *other);
}

std::optional<Evaluation> evaluate(const Problem& problem, const std::any& instance,
                                   const Answer& answer) {
  if (problem.trust && answer.objective) return problem.trust(*answer.objective);
  if (!answer.solution) return std::nullopt;
  if (problem.trust)
    throw InvalidAnswer(R"(the problem has no check, so the answer must state its "objective")");
  if (!problem.check) throw InputError(problem.name + " has no check");
  return problem.check(instance, *answer.solution);
}

}  // namespace

std::string_view conclusion_name(Conclusion conclusion) {
  return conclusion_names.at(static_cast<std::size_t>(conclusion));
}

std::optional<Conclusion> conclusion_named(std::string_view name) {
  const auto* const found = std::ranges::find(conclusion_names, name);
  if (found == conclusion_names.end()) return std::nullopt;
  return static_cast<Conclusion>(found - conclusion_names.begin());
}

Sense sense_of(const Problem& problem, const std::any& instance) {
  return problem.sense_in ? problem.sense_in(problem.measure(instance)) : problem.sense;
}

std::optional<double> instance_bound(const Problem& problem, const std::any& instance) {
  if (!problem.bound) return std::nullopt;
  return problem.bound(instance);
}

Verdict judge(const Problem& problem, const std::any& instance, const Answer& answer,
              std::optional<double> known_bound) {
  if (answer.bound && !std::isfinite(*answer.bound)) {
    throw InvalidAnswer("the bound is not a finite number");
  }
  const Sense sense = sense_of(problem, instance);
  Verdict verdict{.bound = tighter(sense, answer.bound, known_bound),
                  .metrics = answer.metrics,
                  .text_metrics = answer.text_metrics,
                  .conclusion = answer.conclusion};
  const std::optional<Evaluation> evaluation = evaluate(problem, instance, answer);
  if (!evaluation) return verdict;
  if (answer.conclusion == Conclusion::infeasible)
    throw InvalidAnswer("the answer says that no solution exists, and has one");

  const Evaluation& found = *evaluation;
  if (!std::isfinite(found.objective))
    throw InvalidAnswer("the check's objective is not a finite number");
  verdict.objective = found.objective;
  verdict.metrics.insert(verdict.metrics.end(), found.metrics.begin(), found.metrics.end());
  verdict.optimal = found.optimal.value_or(false);
  if (verdict.bound) {
    const double gap = (found.objective - *verdict.bound) * (sense == Sense::minimise ? 1 : -1);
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
                           tighter(sense, verdict.bound, found.objective) != verdict.bound;
  if (verdict.optimal && !falls_short) verdict.bound = found.objective;
  return verdict;
}

}  // namespace fairgrid
