#pragma once

#include "io/results/outcome.hpp"

namespace fairgrid {

/// What a command may answer beyond what an algorithm can.
struct CommandAnswer : Answer {
  /// In place of `solution`.
  std::optional<SolutionText> text;
  /// It calls its solution optimal, which is a bound.
  bool says_optimal = false;

  [[nodiscard]] bool has_solution() const { return solution || text; }
  [[nodiscard]] bool is_empty() const {
    return !has_solution() && !objective && !bound && conclusion == Conclusion::none;
  }
  /// Takes the later value of a metric.
  void set_metric(const std::string& name, const Value& value);
};

/// All but the solution, for Outcome::refused_claims.
std::string claims_of(const CommandAnswer& answer);

/// The answer behind a stored row, with these of its metrics.
CommandAnswer answer_in(const Outcome& row, const std::vector<std::string>& metrics);

/// Whether its objective came from a pattern, with no solution for the check.
bool is_unchecked(const Outcome& row, const Entry& entry);

/// Nothing unless all of the text is a number. It may be NaN or infinite.
std::optional<double> number_in(std::string_view text);

}  // namespace fairgrid
