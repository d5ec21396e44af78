#pragma once

#include <functional>

#include "io/results/columns.hpp"
#include "io/results/launch.hpp"
#include "io/results/outcome.hpp"
#include "io/results/side_tables.hpp"
#include "io/results/trials.hpp"

namespace fairgrid {

/// Reads a results file. Every fault is an InputError that names the file and the cause.
class ResultsFile {
 public:
  /// `all` adds the retired rows, one for each run. The `superseded` ones end /retired: their runs
  /// were done again, and another row holds.
  enum class Rows { current, all, superseded };

  explicit ResultsFile(const std::filesystem::path& path);
  /// The output as it stands, with the rows of a launch that is running or was killed. It changes
  /// nothing, and needs no lock. It may lack what lies beyond the detail.
  static ResultsFile with_journal(const std::filesystem::path& output,
                                  Detail detail = Detail::traces);

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  /// The jobs that asked for the retired rows, and last the current one.
  [[nodiscard]] const std::vector<Job>& jobs() const { return jobs_; }
  [[nodiscard]] const Job& job() const { return jobs_.back(); }
  [[nodiscard]] const std::vector<Launch>& launches() const { return launches_; }
  [[nodiscard]] const std::vector<Origin>& origins() const { return origins_; }
  [[nodiscard]] std::size_t rows(Rows which) const;

  [[nodiscard]] std::vector<Trial> trials() const;

  /// In the file's order.
  void for_each_outcome(Rows which, Detail detail, const OutcomeVisitor& visit) const;
  /// For a reader of single columns of /runs.
  void read_runs(const std::function<void(TableReader&)>& read) const;
  /// Visits the points of /traces, whose runs are in the order of /runs.
  void for_each_trace_point(const std::function<void(Key run, const TracePoint&)>& visit) const;

 private:
  ResultsFile(std::filesystem::path path, hdf5::Handle file);
  void read_outcomes(RunTableName name, std::size_t first, std::size_t count, Detail detail,
                     const OutcomeVisitor& visit) const;

  std::filesystem::path path_;
  hdf5::Handle file_;
  std::vector<Job> jobs_;
  std::vector<Launch> launches_;
  std::vector<Origin> origins_;
  std::size_t current_rows_ = 0;
  std::size_t retired_rows_ = 0;
  std::size_t superseded_rows_ = 0;
};

}  // namespace fairgrid
