// What `submit` asks Slurm for: the user's options, and what the job's limits imply.
#pragma once

#include "engine/slurm/sbatch_options.hpp"
#include "io/job/plan.hpp"

namespace fairgrid {

/// What is unset stays as the template has it.
struct BatchOptions {
  std::string job_file;
  /// For `fairgrid run`, quoted for a shell: those that choose runs, and the others.
  std::vector<std::string> slice_options;
  std::vector<std::string> run_options;
  std::optional<int> tasks;
  std::optional<std::string> time;
  /// With these, the job is an array.
  std::optional<int> shards;
  std::optional<int> requeues;
  std::optional<std::string> launcher;
  std::optional<std::string> mpi;
  SbatchOptions passed_on;
};

struct Allocation {
  /// Long options of sbatch, with their values.
  std::vector<std::pair<std::string, std::string>> options;
  std::vector<std::string> warnings;

  /// For sbatch's command line, which beats SBATCH_ variables, whereas those beat the script.
  [[nodiscard]] std::vector<std::string> words() const;
};

/// Asks the cluster about its limits, if it can. Throws InputError for an array that cannot work.
Allocation plan_allocation(const Plan& plan, const BatchOptions& options);

}  // namespace fairgrid
