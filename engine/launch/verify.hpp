#pragma once

#include <map>

#include "io/results/results_file.hpp"

namespace fairgrid {

struct Verification {
  std::int64_t rows = 0;
  std::int64_t checked = 0;
  std::int64_t wrong = 0;
  /// Rows that belong to no run of any stored job.
  std::int64_t strays = 0;
  /// What is wrong with the first few.
  std::vector<std::string> complaints;
  /// Rows of the current job whose instance cannot be had, by cause.
  std::map<std::string, std::int64_t> unchecked;
  bool an_instance_changed = false;
};

/// Checks every stored solution again, and holds each instance's bounds against all its
/// solutions. Without `job_folder`, the job's files are looked for.
Verification verify_results(const ResultsFile& results, const std::vector<Problem>& problems,
                            const std::optional<std::string>& job_folder);

/// A stored job, set to the folder where its files are now.
Job relocated(Job job, const std::filesystem::path& results,
              const std::optional<std::string>& job_folder);

}  // namespace fairgrid
