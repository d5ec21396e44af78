// The batch scripts that `submit` fills in from the templates of slurm/, and the call of sbatch.
#pragma once

#include "engine/launch/launcher.hpp"

namespace fairgrid {

/// What is unset stays as the template has it.
struct BatchOptions {
  std::string job_file;
  /// For `fairgrid run`, quoted for a shell.
  std::vector<std::string> run_options;
  std::optional<int> tasks;
  std::optional<std::string> time;
  /// With these, the job is an array.
  std::optional<int> shards;
  std::optional<int> requeues;
  std::optional<std::string> launcher;
};

std::string running_script(const JobRequest& request, const BatchOptions& options);
std::string merging_script(const JobRequest& request, int shards);

struct Submission {
  bool accepted = false;
  std::string job_id;
  std::string remarks;
};

/// Hands the script to sbatch on standard input. Throws InputError if there is no sbatch.
Submission call_sbatch(const std::string& script, std::vector<std::string> arguments);

}  // namespace fairgrid
