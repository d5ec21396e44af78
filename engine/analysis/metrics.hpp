// What a table can show of a run. Help, validation, headings and scoring follow from this list.
#pragma once

#include <span>

#include "io/job/job.hpp"

namespace fairgrid {

enum class Better { lower, higher, unknown };

inline constexpr std::string_view seconds_suffix = " (s)";

struct TableMetric {
  /// How a run's figure follows from its value in the column.
  enum class Formula {
    value,
    gap,
    ratio,
    equals_reference,
    is_nonzero,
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
  /// With `unknown`, the column's own direction holds.
  Better better = Better::unknown;

  /// Whether it is a percentage of runs, to which a failed run counts as a miss.
  [[nodiscard]] bool is_share() const {
    return formula == Formula::equals_reference || formula == Formula::is_nonzero;
  }
  /// Leaving out an algorithm's failures would flatter it, so they count where they can.
  [[nodiscard]] bool counts_failures() const {
    return is_share() || formula == Formula::primal_integral || formula == Formula::par2;
  }
  [[nodiscard]] bool is_in_seconds() const {
    return words.ends_with(seconds_suffix) ||
           (formula == Formula::value && column.ends_with("_seconds"));
  }
};

/// Those that are more than a column.
std::span<const TableMetric> derived_metrics();

/// The columns that hold numbers, the job's own included.
std::vector<std::string> numeric_columns(const Job& job);

/// A job's own column keeps its name against the metrics that came after the first release.
TableSpec with_own_columns(TableSpec table, const Job& job);

/// The table's metric, with its column and words filled in from the table's other keys.
TableMetric metric_of(const TableSpec& table);

/// "gap to the best (%)".
inline std::string metric_words(const TableSpec& table) { return metric_of(table).words; }

Better direction_of(const TableSpec& table, Sense sense);

}  // namespace fairgrid
