#pragma once

#include "io/report/plots.hpp"
#include "io/report/report_table.hpp"

namespace fairgrid {

struct Document {
  std::string title;
  std::string summary;
  std::vector<std::string> warnings;
  std::vector<ReportTable> tables;
};

/// What holds for the file as a whole: missing runs, and times that may not be comparable.
std::vector<std::string> warnings_for(const ResultsFile& file, const Dataset& data);

/// With `only`, that one table. Otherwise the job's own, or a summary if it has none, and the
/// ranks, after an overview.
Document make_report(const ResultsFile& file, const Dataset& data,
                     const std::optional<TableSpec>& only);

std::string report_text(const Document& report);
std::string report_markdown(const Document& report);
/// Tables for a document that loads booktabs and graphicx.
std::string report_latex(const Document& report);
/// Unrounded. Several tables stand one below the other, each under its title.
std::string report_csv(const Document& report);
/// One page that needs no other file.
std::string report_html(const Document& report, const ResultsFile& file,
                        const std::vector<DrawnPlot>& plots);

/// The runs of equal groups among the columns: each one's heading and width.
std::vector<std::pair<std::string, std::size_t>> column_groups(const ReportTable& table);

}  // namespace fairgrid
