// A problem that a job file defines: its generator and its check are commands.
#pragma once

#include "algorithms/core/verdict.hpp"
#include "io/job/job.hpp"

namespace fairgrid {

/// One of `problems`, or the job's own, whose instances are InstanceText. Where one of its
/// commands crashes, the function throws InputError.
Problem problem_of(const Job& job, const std::vector<Problem>& problems);

}  // namespace fairgrid
