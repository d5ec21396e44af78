#pragma once

#include <filesystem>

#include "io/job/job.hpp"

namespace fairgrid {

/// Where a stored job's files are today. A job's folder is often moved or copied together with
/// its results, so the surroundings of the results file and of the current folder are searched
/// too. Without a better one, it is the folder in which the job ran.
std::filesystem::path find_job_folder(const Job& job, const std::filesystem::path& results);

}  // namespace fairgrid
