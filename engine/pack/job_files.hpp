#pragma once

#include <map>
#include <set>

#include "io/job/job.hpp"

namespace fairgrid {

/// All that a job reads, as the job names it.
struct JobFiles {
  /// Each with whether `verify` needs it.
  std::map<std::string, bool> files;
  /// Those that it finds on the PATH or in the system's folders.
  std::set<std::string> programs;
};

/// Its instances, scripts and tables, and the Python modules that its scripts import from beside
/// them. The job's directory must be where they are now.
JobFiles files_of(const Job& job);

}  // namespace fairgrid
