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
  /// A row for each of `instances`; NaN where there is no figure. One repeat has no deviation, and
  /// that is no omission.
  std::vector<double> values;
  /// Beside `values`: whether only some of the repeats have a figure.
  std::vector<bool> is_partial;
  /// For each of `instances`, the first omission among the algorithms.
  std::vector<Omission> omissions;
  /// Beside `values`: whether it failed, lied or had no solution where some other did not. Means
  /// that leave this out would flatter it.
  std::vector<bool> troubles;
  TableMetric metric;
  /// Counts the instances that are not shared, by cause. It is among the notes too.
  std::string left_out;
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

/// The table's algorithms, less those whose parameters fail one of its filters.
std::vector<std::size_t> entries_of(const Dataset& data, const TableSpec& table);

/// The table's figure for each repeat of each of these entries; NaN for one that has none.
std::vector<std::vector<double>> figures_of_repeats(const Dataset& data, const TableSpec& table,
                                                    std::size_t instance,
                                                    const std::vector<std::size_t>& entries);

/// Uses the table's one metric, repeats, algorithms and filters. Its keys must have been validated.
Scores score(const Dataset& data, const TableSpec& table);

}  // namespace fairgrid
