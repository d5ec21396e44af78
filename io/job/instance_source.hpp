#pragma once

#include "io/instances/reading.hpp"
#include "io/job/plan.hpp"

namespace fairgrid {

/// An instance as a command gets it. Those of a job's own problem are nothing else.
struct InstanceText {
  std::string file_name;
  std::string bytes;
  /// They lie beside it.
  std::vector<InstanceText> companions;
  /// Its columns, for the check.
  Settings placeholders;

  /// Named instance.json if it starts like JSON, and else instance.txt.
  static InstanceText unnamed(std::string bytes);
};

struct FileInstance {
  LoadedInstance loaded;
  /// A hash of the instance, by which its runs are keyed.
  Key content = 0;
};

/// Reads one of a job's files, with paths taken from the job's folder.
FileInstance read_job_instance(const Problem& problem, const Job& job, const InstanceFile& file,
                               std::span<const Problem> others = {});

/// An instance is no longer the one that was planned.
struct ChangedInstance : InputError {
  using InputError::InputError;
};

/// The cell's columns, with an empty text for those that it lacks.
Settings placeholders_of_cell(const Plan& plan, std::uint32_t cell);

/// Generates or reads a task's instance. Throws InputError if it cannot be had.
std::any make_instance(const Problem& problem, const Plan& plan, Task task);

}  // namespace fairgrid
