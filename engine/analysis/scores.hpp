// From runs to one figure for each instance and algorithm, with an account of what has none.
#pragma once

#include <span>

#include "engine/analysis/dataset.hpp"
#include "engine/analysis/metrics.hpp"

namespace fairgrid {

/// Why an algorithm has no figure on an instance.
enum class Omission : std::uint8_t { none, not_run, failed, no_value, zero_divisor, not_known };

struct Scores {
  /// The table's algorithms, less those that have no figure at all.
  std::vector<std::size_t> entries;
  /// Those that pass the table's filters.
  std::vector<std::size_t> instances;
  /// A row for each of `instances`; NaN where there is no figure.
  std::vector<double> values;
  /// For each of `instances`, the first omission among the algorithms.
  std::vector<Omission> omissions;
  /// Beside `values`: whether it failed, lied or had no solution where some other did not. Means
  /// that leave this out would flatter it.
  std::vector<bool> troubles;
  TableMetric metric;
  std::vector<std::string> notes;

  [[nodiscard]] std::span<const double> row(std::size_t index) const {
    return std::span(values).subspan(index * entries.size(), entries.size());
  }
  /// Whether every algorithm has a figure there.
  [[nodiscard]] bool is_shared(std::size_t index) const {
    return omissions[index] == Omission::none;
  }
  /// One algorithm's figures on the shared instances.
  [[nodiscard]] std::vector<double> shared(std::size_t column) const;
  [[nodiscard]] bool has_trouble(std::size_t index, std::size_t column) const {
    return troubles[index * entries.size() + column];
  }
  /// The figure of whichever algorithm is best there. The direction must be known.
  [[nodiscard]] double virtual_best(std::size_t index) const;
};

/// A run that was stopped costs all that it was given, though it may have slept.
double charged_seconds(const Dataset& data, std::size_t run);

/// Uses the table's metric, repeats, algorithms and filters. Its keys must have been validated.
Scores score(const Dataset& data, const TableSpec& table);

}  // namespace fairgrid
