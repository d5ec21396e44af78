// What only some rows have stands in tables beside /runs and /retired: messages, logs, traces,
// and solutions that are no lists of integers. Their rows name a run by its key. Beside /retired,
// where a key may repeat, they also give the number of its row.
#pragma once

#include <map>
#include <optional>
#include <unordered_map>

#include "io/results/flat_table.hpp"
#include "io/results/outcome.hpp"

namespace fairgrid {

enum class RunTableName { runs, retired };

/// How much of a row is read. Each adds to the one before: `status` is only that and the run's
/// key, `figures` all columns and the message, and `everything` the log.
enum class Detail { status, figures, traces, solutions, everything };

class SideTablesWriter {
 public:
  SideTablesWriter(const hdf5::Handle& file, RunTableName beside);

  void add(const Outcome& outcome, std::int64_t row);
  void finish();

 private:
  class Table {
   public:
    Table(const hdf5::Handle& file, const std::string& name, RunTableName beside,
          const std::vector<Field>& own_fields);

    /// Starts a row of the table.
    TableWriter& row_of(Key run, std::int64_t row);
    [[nodiscard]] const Field& field(std::size_t index) const { return layout_.fields[1 + index]; }
    void finish() { table_.finish(); }

   private:
    RunTableName beside_;
    RowLayout layout_;
    TableWriter table_;
  };

  Table failures_;
  /// Beside /retired, `failures_` takes these too.
  std::optional<Table> killed_;
  Table logs_;
  TableWriter log_text_;
  Table log_marks_;
  Table traces_;
  Table answers_;
  TableWriter answer_text_;
};

class SideTablesReader {
 public:
  /// Files of format 1 have only messages.
  SideTablesReader(const hdf5::Handle& file, RunTableName beside, Detail detail);

  /// Fills in the outcome that stands in this row.
  void complete(Outcome& outcome, std::int64_t row);

 private:
  class Table {
   public:
    Table(const hdf5::Handle& file, const std::string& name);

    /// Calls `visit(chunk, row)` for each of the table's rows that belong to the run.
    template <class Visit>
    void for_rows_of(Key run, std::int64_t row, Visit visit);
    [[nodiscard]] const Field& field(std::string_view name) const;

   private:
    TableReader table_;
    bool by_row_ = false;
    /// The first row and the count, by key or by row number.
    std::unordered_map<std::uint64_t, std::pair<std::size_t, std::size_t>> ranges_;
  };

  std::vector<Table> messages_;
  std::optional<Table> logs_;
  std::optional<TableReader> log_text_;
  std::optional<Table> log_marks_;
  std::optional<Table> traces_;
  std::optional<Table> answers_;
  std::optional<TableReader> answer_text_;
};

/// Numbers the distinct origins in the order in which rows have them, for /origins.
class OriginTable {
 public:
  /// `no_origin` for a row of format 1.
  std::int64_t number_of(const std::optional<Origin>& origin);
  void write(const hdf5::Handle& file) const;

 private:
  std::map<Origin, std::int64_t> numbers_;
  std::vector<Origin> origins_;
  std::int64_t last_ = 0;
};

inline constexpr std::int64_t no_origin = -1;

std::vector<Origin> read_origins(const hdf5::Handle& file);

}  // namespace fairgrid
