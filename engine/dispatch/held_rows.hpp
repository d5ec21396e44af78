#pragma once

#include <algorithm>
#include <cmath>
#include <map>
#include <string>

#include "engine/process/signals.hpp"
#include "io/text/bytes.hpp"

namespace fairgrid {

/// Rows that wait a moment before they are believed. Slurm signals a job's processes one by one,
/// so a solver may get a stop first, print its best and exit as if it had finished. Nothing in
/// its row tells that, but the same signal is then about to reach a rank.
class HeldRows {
 public:
  /// A brief run was hardly there to be signalled, and must not hold up the end of its job.
  void hold(std::string_view record, double run_seconds) {
    constexpr double longest_hold = 1;
    constexpr double shortest_hold = 0.02;
    const double seconds = std::clamp(20 * run_seconds, shortest_hold, longest_hold);
    std::string& held =
        rows_.emplace(monotonic_nanoseconds() + std::llround(1e9 * seconds), "")->second;
    put_counted(held, record);
  }

  /// Appends the records whose time is up, or all of them.
  void release(std::string& records, bool all) {
    const auto end = all ? rows_.end() : rows_.upper_bound(monotonic_nanoseconds());
    for (auto row = rows_.begin(); row != end; row = rows_.erase(row)) records += row->second;
  }

  [[nodiscard]] std::int64_t size() const { return std::ssize(rows_); }

 private:
  std::multimap<std::int64_t, std::string> rows_;
};

}  // namespace fairgrid
