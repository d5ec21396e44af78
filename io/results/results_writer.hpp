#pragma once

#include "io/results/hdf5.hpp"
#include "io/results/launch.hpp"
#include "io/results/outcome_store.hpp"
#include "io/results/trials.hpp"

namespace fairgrid {

/// Into a new, open file.
void write_results(const hdf5::Handle& file, std::vector<Job> jobs,
                   const std::vector<Launch>& launches, OutcomeStore& outcomes,
                   const std::vector<Trial>& trials = {});

/// Writes a results file under a temporary name and renames it, so that no reader meets a broken
/// one. The last job is the current one; outcomes that only earlier jobs ask for are retired.
/// Throws StorageError, and then leaves any old file as it was.
void write_results(const std::filesystem::path& path, std::vector<Job> jobs,
                   const std::vector<Launch>& launches, OutcomeStore& outcomes,
                   const std::vector<Trial>& trials = {});

}  // namespace fairgrid
