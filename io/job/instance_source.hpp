#pragma once

#include "io/instances/format.hpp"
#include "io/job/plan.hpp"

namespace fairgrid {

/// Reads one of a job's files, with paths taken from the job's folder.
LoadedInstance read_job_instance(const Job& job, const InstanceFile& file);

Key content_hash(std::string_view problem, const std::any& instance);

/// An instance is no longer the one that was planned.
struct ChangedInstance : InputError {
  using InputError::InputError;
};

/// Generates or reads a task's instance. Throws InputError if it cannot be had.
std::any make_instance(const Problem& problem, const Plan& plan, Task task);

}  // namespace fairgrid
