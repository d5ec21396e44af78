#pragma once

#include "io/results/launch.hpp"
#include "io/results/outcome_store.hpp"

namespace fairgrid {

/// Writes a results file under a temporary name and renames it, so that no reader meets a broken
/// one. The last job is the current one; outcomes that only earlier jobs ask for are retired.
/// Throws StorageError, and then leaves any old file as it was.
void write_results(const std::filesystem::path& path, std::vector<Job> jobs,
                   const std::vector<Launch>& launches, OutcomeStore& outcomes);

}  // namespace fairgrid
