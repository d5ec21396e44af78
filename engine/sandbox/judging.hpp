// The verdict on a command's answer, whose solution may be of any kind.
#pragma once

#include "engine/sandbox/command_answer.hpp"
#include "engine/sandbox/own_problem.hpp"

namespace fairgrid {

/// Whether the two differ only as a solver's printing makes them.
bool may_be_printed_as(double objective, double printed);

/// The answer must have a solution, and the job a check. Throws InvalidAnswer.
CheckResult check_solution(const Job& job, const Problem& problem, const std::any& instance,
                           const CommandAnswer& answer);

/// As `judge`. An objective with no solution is taken at its word. With `checked_before`, the check
/// is not asked again.
Verdict judge_answer(const Job& job, const Problem& problem, const std::any& instance,
                     const CommandAnswer& answer, std::optional<double> known_bound,
                     const std::optional<CheckResult>& checked_before = {});

/// For a built-in problem, a solution that came unread must be a list of integers.
void read_integers(CommandAnswer& answer);

}  // namespace fairgrid
