// From runs to one figure for each instance and algorithm, with an account of what has none.
#pragma once

#include <span>

#include "io/report/dataset.hpp"

namespace fairgrid {

enum class Better { lower, higher, unknown };

/// Why an algorithm has no figure on an instance.
enum class Lack : std::uint8_t { none, not_run, failed, no_value, zero_divisor };

struct Scores {
  /// The table's algorithms, less those that have no figure at all.
  std::vector<std::size_t> entries;
  /// Those that pass the table's filters.
  std::vector<std::size_t> instances;
  /// A row for each of `instances`; NaN where there is no figure.
  std::vector<double> values;
  /// For each of `instances`, the first lack among the algorithms.
  std::vector<Lack> lacks;
  Better better = Better::unknown;
  std::vector<std::string> notes;

  [[nodiscard]] std::span<const double> row(std::size_t index) const {
    return std::span(values).subspan(index * entries.size(), entries.size());
  }
  /// Whether every algorithm has a figure there.
  [[nodiscard]] bool is_shared(std::size_t index) const { return lacks[index] == Lack::none; }
  /// One algorithm's figures on the shared instances.
  [[nodiscard]] std::vector<double> shared(std::size_t column) const;
};

/// Uses the table's metric, repeats, algorithms and filters.
Scores score(const Dataset& data, const TableSpec& table);

/// "gap to the best (%)".
std::string metric_words(const TableSpec& table);

/// Equal, or for fractions equal up to rounding.
bool same_figure(double one, double other);

}  // namespace fairgrid
