#pragma once

#include <set>
#include <tuple>
#include <vector>

#include "io/job/plan.hpp"

namespace fairgrid {

/// How long a batch should take.
inline constexpr double batch_seconds = 0.1;
inline constexpr std::size_t largest_batch = 16'384;

/// Decides what runs next. The runs of one entry on one cell are a series, and are taken to be
/// alike. Series not yet timed come first, a run at a time; then the slowest, so that no long run
/// is left for the end.
class Scheduler {
 public:
  /// `waiting` marks the runs to do, by Plan::run_index.
  Scheduler(const Plan& plan, std::vector<bool> waiting, int ranks);

  /// Empty if nothing waits.
  std::vector<Task> next_batch(std::size_t largest = largest_batch);
  void finished(Task task, double seconds);
  void give_back(Task task);

  [[nodiscard]] std::int64_t waiting() const { return waiting_count_; }
  /// For all ranks together to do the waiting runs.
  [[nodiscard]] double estimated_seconds() const;

 private:
  /// The least goes first: minus the longest run, runs handed out untimed, minus the series.
  using Priority = std::tuple<float, std::uint32_t, std::int32_t>;

  struct Series {
    std::uint32_t waiting = 0;
    std::uint32_t next_replicate = 0;
    std::uint32_t timed = 0;
    double total_seconds = 0;
    Priority priority;
  };

  [[nodiscard]] std::size_t series_of(Task task) const;
  [[nodiscard]] double expected_seconds(const Series& series) const;
  void reorder(Series& series, Priority priority);
  Task first_waiting(std::size_t series);
  void take(Task task, std::vector<Task>& batch);

  const Plan& plan_;
  int ranks_;
  std::vector<bool> waiting_;
  std::int64_t waiting_count_ = 0;
  std::vector<std::uint32_t> first_slots_;
  std::vector<Series> series_;
  std::set<Priority> queue_;
  /// The mean over all runs so far stands in for a series that has none.
  std::int64_t timed_ = 0;
  double total_seconds_ = 0;
};

}  // namespace fairgrid
