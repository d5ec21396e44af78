// The [problem] table, by which a job file defines a problem of its own.
#pragma once

#include "io/job/program.hpp"
#include "io/job/toml_value.hpp"

namespace fairgrid {

/// Sets `job.own`, and returns the problem as far as a plan needs it: it has no functions. The
/// kinds of its grid parameters follow from their values in the `instances` blocks.
Problem read_own_problem(const TomlValue& table, const std::vector<TomlValue>& instances, Job& job,
                         std::vector<std::string>& notes);

/// Reads `check_time` and `generate_time`.
void read_check_times(const TomlValue& table, Job& job);

/// Makes the check and the generator part of every entry's program, so that a change to either
/// makes rows stale.
void add_problem_programs(const TomlValue& table, Fingerprinter& fingerprinter, Job& job,
                          std::vector<std::string>& notes);

}  // namespace fairgrid
