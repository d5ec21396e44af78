#pragma once

#include <span>

#include "io/results/flat_table.hpp"
#include "io/results/outcome.hpp"

namespace fairgrid {

/// What an integer grid column holds for a file that has no such parameter.
inline constexpr std::int64_t no_parameter = -1;

/// The longest texts among some rows, in bytes.
struct TextWidths {
  std::size_t host = 0;
  std::size_t verdict = 0;
  std::map<std::string, std::size_t> metrics;

  void include(const Outcome& outcome);
};

/// The columns of /runs and /retired.
struct RunColumns {
  /// Wide enough for every row of these jobs.
  RunColumns(std::span<const Job> jobs, const TextWidths& widths);
  /// As stored. Throws hdf5::Error if one is missing.
  explicit RunColumns(RowLayout stored);

  RowLayout layout;
  Field run, instance, seed, source, replicate, algorithm, repeat, status, objective, bound,
      optimal, cpu_seconds, wall_seconds, host, solution_offset, solution_length;
  /// Files of format 1 have none of these, and those of format 2 no verdict.
  std::optional<Field> peak_memory_bytes, origin, verdict;
  std::vector<Field> grid;
  std::vector<Field> metrics;
  /// The algorithms' parameters, by the names that the job gives them. Only a writer knows these.
  std::map<std::string, Field> parameters;
  std::optional<Field> run_seed;

 private:
  /// A column that came first keeps the name, and this one gains a '_'.
  Field append(Field field);
};

/// Whether no metric or parameter may have this name.
bool is_fixed_column(std::string_view name);

}  // namespace fairgrid
