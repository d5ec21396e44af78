#pragma once

#include "engine/analysis/study.hpp"
#include "engine/analysis/tables.hpp"
#include "engine/analysis/warnings.hpp"

namespace fairgrid {

struct ReportRequest {
  /// Its algorithms and filters say what the report is about.
  TableSpec table;
  /// Whether that table stands in place of all others.
  bool is_one_table = false;
  /// If there are any, just the tables whose titles start with one of them, in any letter case.
  std::vector<std::string> titles;
  bool virtual_best = false;
  TimeStyle style = TimeStyle::with_units;
  /// Whether even for one table, it ranks the algorithms.
  bool needs_ranking = false;
};

/// The findings, an overview, the job's tables or else a summary, and the ranks.
Document make_report(const StudiedFiles& study, const ReportRequest& request);

/// Replaces the table's patterns of algorithms, and its filters on their parameters, by labels.
/// Throws InputError if a value of a filter matches nothing, or all of them together.
void resolve_selection(const Dataset& data, TableSpec& table);

/// All but the charts.
Appendix make_appendix(std::span<const ResultsFile> files);

}  // namespace fairgrid
