// The three kinds of block in a job file. Each function checks one and adds it to the job.
#pragma once

#include "io/job/file_notes.hpp"
#include "io/job/program.hpp"
#include "io/job/toml_value.hpp"

namespace fairgrid {

/// A benchmark file of one of the `others` is refused.
void add_instances(const TomlValue& block, const Problem& problem, std::span<const Problem> others,
                   Job& job, FileNotes& notes);
void add_algorithms(const TomlValue& block, const Problem& problem, Job& job,
                    Fingerprinter& fingerprinter, std::vector<std::string>& notes);
void add_table(const TomlValue& block, const TableKeyCheck& check, Job& job);
/// Reads the file that the key `best_known` names. It needs the job's instances.
void add_best_known(const TomlValue& key, Job& job, std::vector<std::string>& notes);

}  // namespace fairgrid
