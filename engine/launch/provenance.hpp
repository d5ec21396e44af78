#pragma once

#include <string>
#include <vector>

#include "io/results/launch.hpp"

namespace fairgrid {

/// "1.0.0 (commit 0123abcd)".
std::string version_text();

struct RankDescription {
  std::string host;
  std::string cpu_model;
  /// Those that it may run on, in order.
  std::vector<int> cores;
};

RankDescription describe_rank();

Launch describe_launch(const std::vector<RankDescription>& ranks);

/// Empty outside Slurm.
std::string slurm_job_id();

std::string utc_now();
double seconds_since_utc(const std::string& date);

}  // namespace fairgrid
