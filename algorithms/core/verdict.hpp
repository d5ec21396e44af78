#pragma once

#include "algorithms/core/problem.hpp"

namespace fairgrid {

/// An answer after the check.
struct Verdict {
  std::optional<double> objective;
  std::optional<double> bound;
  bool optimal = false;
  std::vector<Measurement> metrics;
  std::vector<TextMeasurement> text_metrics;
  Conclusion conclusion = Conclusion::none;
};

/// As in the column `verdict`: "infeasible", say, or empty.
std::string_view conclusion_name(Conclusion conclusion);
std::optional<Conclusion> conclusion_named(std::string_view name);

/// Whether this instance's objective is to be lowered or raised.
Sense sense_of(const Problem& problem, const std::any& instance);

/// The problem's cheap bound, if it has one.
std::optional<double> instance_bound(const Problem& problem, const std::any& instance);

/// Recomputes the objective, and keeps the tighter of the answer's bound and `known_bound`.
/// Throws InvalidAnswer if the solution is infeasible, or disproves the bound or the conclusion.
Verdict judge(const Problem& problem, const std::any& instance, const Answer& answer,
              std::optional<double> known_bound);

}  // namespace fairgrid
