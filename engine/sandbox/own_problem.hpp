// A problem that a job file defines: its generator and its check are commands.
#pragma once

#include "engine/process/command.hpp"
#include "engine/process/janitor.hpp"
#include "io/job/instance_source.hpp"

namespace fairgrid {

/// One of `problems`, or the job's own, whose instances are InstanceText. Where one of its
/// commands crashes, the function throws InputError.
Problem problem_of(const Job& job, const std::vector<Problem>& problems);

struct CheckResult : Evaluation {
  std::vector<TextMeasurement> text_metrics;
};

/// A list of integers as the check gets it.
SolutionText as_json(SolutionView solution);

/// Throws InvalidAnswer if the job's check refuses the solution.
CheckResult call_check(const Job& job, const InstanceText& instance, const SolutionText& solution);

/// For an objective that a command has printed.
Evaluation as_stated(double objective, const Job& job);

/// Writes its files there, and adds the placeholders that name them.
void place_instance(const InstanceText& instance, const RunFolder& folder, Settings& placeholders);

/// Throws InputError, naming the command's `role`, unless it exited of its own accord.
CommandEnd run_to_its_end(std::string_view role, Command command, const Settings& placeholders,
                          OutputReader& reader);

}  // namespace fairgrid
