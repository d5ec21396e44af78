#pragma once

#include "engine/analysis/tables.hpp"

namespace fairgrid {

inline constexpr const char* launch_warning =
    "A launch is running or was killed, and this shows its rows so far.";

/// What holds for the file as a whole: missing runs, and times that may not be comparable.
std::vector<std::string> warnings_for(const ResultsFile& file, const Dataset& data);

struct ReportRequest {
  /// One table in place of all others.
  std::optional<TableSpec> only;
  /// If there are any, just the tables whose titles start with one of them, in any letter case.
  std::vector<std::string> titles;
  bool virtual_best = false;
  TimeStyle style = TimeStyle::with_units;
};

/// The findings, an overview, the job's tables or else a summary, and the ranks.
Document make_report(const ResultsFile& file, const Dataset& data, const ReportRequest& request);

/// All but the charts.
Appendix make_appendix(const ResultsFile& file);

}  // namespace fairgrid
