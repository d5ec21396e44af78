// Solving one instance. It keeps no state, so several threads may do it at once.
#pragma once

#include "algorithms/core/verdict.hpp"

namespace fairgrid {

struct SolveOptions {
  /// Empty for the problem's recommended one.
  std::string algorithm;
  Settings settings;
  std::uint64_t seed = 1;
  /// A limit on the wall clock.
  std::optional<double> seconds;
  /// For a schedule that is to be used rather than measured. Unless the settings give a budget of
  /// work, only the time limit ends the search, by default after 10 s. Then the loads are evened
  /// out.
  bool for_use = false;
  /// The problem's cheap bound, if the caller has it already.
  std::optional<double> known_bound;
  /// Optional. See Run::report.
  std::function<void(std::optional<double>, std::optional<double>)> trace;
  /// Optional. Hears the algorithm's answer before the check does.
  std::function<void(const Answer&)> on_answer;
  /// With `for_use`: only counted work ends each step, so every computer gets the same schedule.
  bool repeatable = false;
};

struct SolveResult : Verdict {
  std::optional<Solution> solution;
  std::string algorithm;
  /// The algorithm's own time.
  double seconds = 0;
  /// The time limit or the stop came before it ended.
  bool stopped = false;
  /// With `for_use`, where no solution exists: see Problem::find_conflict.
  std::vector<int> conflict;
};

/// The algorithm of that name, or for an empty name the recommended one, or else the last. Throws
/// InputError if there is none.
const Algorithm& algorithm_named(const Problem& problem, std::string_view name);

/// Runs an algorithm and checks its answer. Throws InputError for bad options, and InvalidAnswer
/// if the check refuses the answer.
SolveResult solve(const Problem& problem, const std::any& instance,
                  const SolveOptions& options = {}, Stop stop = {});

}  // namespace fairgrid
