// The times of tests as CI tools write them, summed by job.
#pragma once

#include "io/table/table.hpp"

namespace fairgrid {

/// A table of names and durations, if the file is JUnit XML, the output of pytest's --durations,
/// or lines of `path:seconds`. The option `sum_by` says what a job is.
std::optional<TableFrame> timings_frame(const TextFile& file, const Settings& options);

/// One list with each name of several files, and the sum of its amounts. The options that describe
/// a table are applied to each file, and then replaced by those that describe the result.
TextFile joined_lists(const std::vector<TextFile>& files, Settings& options);

/// For each job, its row among the timings, if it has one.
using TimedRows = std::vector<std::optional<std::size_t>>;

/// Replaces the names by those in the file of the option `tests`, and notes what has changed.
TimedRows match_todays_list(const TextFile& timings, const Settings& options,
                            std::vector<std::string>& names);

/// The rows' amounts, and their median for each job that has none.
ScaledAmounts with_median_for_new(const ScaledAmounts& amounts, const TimedRows& rows);

}  // namespace fairgrid
