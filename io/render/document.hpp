// A finished report, and the formats in which it is written.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/render/gnuplot.hpp"
#include "io/results/launch.hpp"

namespace fairgrid {

struct Estimate {
  double value = 0;
  /// Half the width of Student's 95% interval.
  std::optional<double> margin;
};

/// A finished table, ready for any format.
struct ReportTable {
  struct Column {
    /// Neighbours with the same group share a heading above their own.
    std::string group;
    std::string name;
  };
  struct Figure {
    std::optional<Estimate> estimate;
    std::string text = "-";
    bool is_best = false;
    std::string published;
    /// They stand before the text, and the table's notes explain them.
    std::string marks;
    /// Its text has a unit, and its value is in seconds.
    bool is_time = false;
  };
  struct Row {
    std::vector<std::string> keys;
    std::vector<Figure> figures;
  };

  std::string title;
  std::vector<std::string> key_names;
  std::vector<Column> columns;
  std::vector<Row> rows;
  std::vector<std::string> notes;
  /// The note that says what the figures are, if the title does not.
  std::string caption;
  /// For LaTeX. By default it follows from the subject, or else from the title up to any colon.
  std::string label;
  std::string subject;
  /// So many of the last rows sum up the others.
  std::size_t total_rows = 0;
};

struct Document {
  std::string title;
  std::string summary;
  std::vector<std::string> warnings;
  std::vector<ReportTable> tables;
  /// Plain sentences that give the answer before the tables do.
  std::vector<std::string> findings;
  /// By the order of runs.
  std::optional<std::string> best;
  std::vector<std::string> ranking;
  /// So many of the first warnings tell of wrong answers, and come before all else.
  std::size_t alarms = 0;
  /// By label.
  std::vector<std::pair<std::string, std::string>> versions;
};

/// What a page shows beside the tables.
struct Appendix {
  struct Failure {
    std::string run;
    std::string what;
    std::string status;
    std::string message;
    /// What a command printed.
    std::string output;
    std::string errors;
  };

  /// The most telling first.
  std::vector<DrawnChart> charts;
  std::vector<Failure> first_failures;
  std::int64_t failures = 0;
  std::vector<Launch> launches;
  std::string job_text;
};

std::string report_text(const Document& report);
std::string report_markdown(const Document& report);
/// Tables for a document that loads booktabs and graphicx. The times of a column have one unit.
std::string report_latex(const Document& report);
/// Unrounded. Several tables stand one below the other, each under its title.
std::string report_csv(const Document& report);
/// Its tables are unrounded, with a list of cells for each row.
std::string report_json(const Document& report);
/// One page that needs no other file.
std::string report_html(const Document& report, const Appendix& appendix);

bool has_groups(const ReportTable& table);
/// The runs of equal groups among the columns: each one's heading and width.
std::vector<std::pair<std::string, std::size_t>> column_groups(const ReportTable& table);

}  // namespace fairgrid
