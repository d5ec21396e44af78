#pragma once

#include "engine/analysis/dataset.hpp"

namespace fairgrid {

inline constexpr const char* launch_warning =
    "A launch is running or was killed, and this shows its rows so far.";

/// Disproved bounds first, then late answers, and metrics that never appear.
std::vector<std::string> warnings_on_rows(const Dataset& data);

/// Those, and what holds for the file as a whole: missing runs, and times that may not be
/// comparable.
std::vector<std::string> warnings_for(const ResultsFile& file, const Dataset& data);

}  // namespace fairgrid
