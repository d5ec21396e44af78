#pragma once

#include <sys/resource.h>

#include <string>
#include <vector>

#include "io/job/job.hpp"

namespace fairgrid {

struct GroupLimits : Limits {
  std::size_t output_bytes = 0;
};

struct GroupEnd {
  enum class Reason { exit, time, memory, output };

  Reason reason = Reason::exit;
  int wait_status = 0;
  double wall_seconds = 0;
  double cpu_seconds = 0;
  std::string output;
  /// The end of standard error.
  std::string errors;
};

/// Runs a command, without a shell, as a process group. At the time limit the group gets SIGTERM,
/// and after a grace SIGKILL. Nothing of it outlives the call, nor this process. The caller must
/// have no other children.
GroupEnd run_process_group(const std::vector<std::string>& words, const std::string& directory,
                           const std::string& input_path, const GroupLimits& limits);

/// Whether a child has ended, without reaping it.
bool has_ended(pid_t child);

double cpu_seconds_in(const rusage& usage);

}  // namespace fairgrid
