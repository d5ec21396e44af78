// The batch scripts that `submit` fills in from the templates of slurm/, and the call of sbatch.
#pragma once

#include "engine/launch/backlog.hpp"
#include "engine/slurm/allocation.hpp"

namespace fairgrid {

std::string running_script(const JobRequest& request, const BatchOptions& options,
                           const Allocation& allocation);
std::string merging_script(const JobRequest& request, const BatchOptions& options);

/// For sbatch. The user's account, partition and the like hold for the merge too, but it is one
/// task, which waits for the array.
std::vector<std::string> merging_arguments(const BatchOptions& options, const std::string& array);

struct Submission {
  /// Of sbatch. Under --wait it is the job's.
  int exit_status = 0;
  /// Empty if no job was made.
  std::string job_id;
  std::string remarks;
};

/// Unsets what a job around this process has set, and what a new one would take for its own.
void leave_surrounding_job();

/// Hands the script to sbatch on standard input. Throws InputError if there is no sbatch.
Submission call_sbatch(const std::string& script, std::vector<std::string> arguments);

}  // namespace fairgrid
