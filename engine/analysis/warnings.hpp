#pragma once

#include "engine/analysis/dataset.hpp"
#include "io/render/document.hpp"

namespace fairgrid {

inline constexpr const char* launch_warning =
    "A launch is running or was killed, and this shows its rows so far.";

/// Verdicts that disagree, and disproved bounds.
std::vector<std::string> wrong_answers(const Dataset& data);

/// A row for each instance whose verdicts disagree.
ReportTable dispute_table(const Dataset& data);

/// What makes the runs of several files hard to compare.
std::vector<std::string> differences_between(std::span<const ResultsFile> files);

/// The wrong answers first, then late ones, and patterns and metrics that never appear.
std::vector<std::string> warnings_on_rows(const Dataset& data);

/// Those, and what holds for the file as a whole: missing runs, and times that may not be
/// comparable.
std::vector<std::string> warnings_for(const ResultsFile& file, const Dataset& data);

}  // namespace fairgrid
