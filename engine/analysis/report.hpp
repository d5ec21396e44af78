#pragma once

#include "engine/analysis/tables.hpp"
#include "engine/analysis/warnings.hpp"

namespace fairgrid {

struct ReportRequest {
  /// One table in place of all others.
  std::optional<TableSpec> only;
  /// If there are any, just the tables whose titles start with one of them, in any letter case.
  std::vector<std::string> titles;
  bool virtual_best = false;
  TimeStyle style = TimeStyle::with_units;
  /// Whether even with `only`, it ranks that table's algorithms on that table's instances.
  bool needs_ranking = false;
};

/// The findings, an overview, the job's tables or else a summary, and the ranks.
Document make_report(const ResultsFile& file, const Dataset& data, const ReportRequest& request);

/// All but the charts.
Appendix make_appendix(const ResultsFile& file);

}  // namespace fairgrid
