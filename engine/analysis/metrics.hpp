// What a table can show of a run. Help, validation, headings and scoring follow from this list.
#pragma once

#include <span>

#include "io/job/job.hpp"

namespace fairgrid {

struct TableMetric {
  /// How a run's figure follows from its value in the column.
  enum class Formula {
    value,
    gap,
    ratio,
    equals_reference,
    is_nonzero,
    charged_time,
    time_to_best,
    primal_integral,
    solved,
    par
  };
  /// What that value is held against, on the same instance.
  enum class Reference { none, best_objective, best_bound, known_objective, best_ever, algorithm };

  std::string name;
  /// For titles, as in "gap to the best".
  std::string words;
  std::string column;
  Formula formula = Formula::value;
  Reference reference = Reference::none;
  Better better = Better::unknown;
  std::string unit;
  /// For `par`, how many time limits a run with no proof costs.
  double penalty = 0;

  /// Whether it is a percentage of runs, to which a failed run counts as a miss.
  [[nodiscard]] bool is_share() const {
    return formula == Formula::equals_reference || formula == Formula::is_nonzero;
  }
  /// Leaving out an algorithm's failures would flatter it, so they count where they can.
  [[nodiscard]] bool counts_failures() const {
    return counts_hits() || formula == Formula::primal_integral || formula == Formula::par;
  }
  [[nodiscard]] bool counts_hits() const { return is_share() || formula == Formula::solved; }
  /// Whether it is the time that a run took, which for a timeout is the limit's.
  [[nodiscard]] bool is_run_time() const {
    return formula != Formula::par && (column == "cpu_seconds" || column == "wall_seconds");
  }
  [[nodiscard]] bool is_in_seconds() const { return unit == "s"; }
  /// Whether it only rescales the objective, so that the order of runs says which is better.
  [[nodiscard]] bool is_of_objective() const {
    return column == "objective" && (formula == Formula::value || formula == Formula::gap);
  }
  /// "gap to the best (%)".
  [[nodiscard]] std::string heading() const;
};

/// Those that are more than a column.
std::span<const TableMetric> derived_metrics();

/// 10 for "par10"; nothing for a name of another form.
std::optional<double> par_penalty(std::string_view name);

/// The columns that hold numbers, the job's own included.
std::vector<std::string> numeric_columns(const Job& job);

/// A table for each pair of the metrics and the ways of taking the repeats that this one lists.
std::vector<TableSpec> measures_of(const TableSpec& table, const Job& job);

/// The table's one metric, with all that follows from the table's other keys and from the job. A
/// decision problem has `solved` in place of an objective.
TableMetric metric_of(const TableSpec& table, const Job& job);

}  // namespace fairgrid
