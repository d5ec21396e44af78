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
    par2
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

  /// Whether it is a percentage of runs, to which a failed run counts as a miss.
  [[nodiscard]] bool is_share() const {
    return formula == Formula::equals_reference || formula == Formula::is_nonzero;
  }
  /// Leaving out an algorithm's failures would flatter it, so they count where they can.
  [[nodiscard]] bool counts_failures() const {
    return is_share() || formula == Formula::primal_integral || formula == Formula::par2;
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

/// The columns that hold numbers, the job's own included.
std::vector<std::string> numeric_columns(const Job& job);

/// The table's metric, with all that follows from the table's other keys and from the job.
TableMetric metric_of(const TableSpec& table, const Job& job);

}  // namespace fairgrid
