// When a run's objective and bound improved.
#pragma once

#include <array>
#include <span>

#include "io/results/outcome.hpp"

namespace fairgrid {

/// A run that is over sooner keeps no trace: its row says enough, and costs less.
inline constexpr double shortest_traced_seconds = 1e-4;

/// Of items in order of their `seconds`, the one whose neighbours are closest, by ratio. To drop it
/// delays the least news. The first and last stay, and those that `must_stay(index)`.
template <class Timed>
std::size_t most_dispensable(std::span<const Timed> items, auto must_stay) {
  std::size_t chosen = 1;
  double least_delay = INFINITY;
  for (std::size_t index = 1; index + 1 < items.size(); ++index) {
    const double delay = (items[index + 1].seconds + 1e-9) / (items[index - 1].seconds + 1e-9);
    if (delay >= least_delay || must_stay(index)) continue;
    least_delay = delay;
    chosen = index;
  }
  return chosen;
}

/// Whether the time limit, or the end of its allowance, lies between a moment and the next.
bool is_last_in_time(const Limits& limits, double seconds, double next_seconds);

/// Plain data, so that it can lie in shared memory and outlive a crash.
class LiveTrace {
 public:
  static constexpr std::size_t most_points = 100;

  /// Every point will have at least the bound that is known beforehand.
  void start(const Job& job, double known_bound);
  [[nodiscard]] bool is_improved_by(const TracePoint& point) const;
  /// Keeps it if either figure is better. Thinning spares the first point with an objective, and
  /// the first with the best one, and the last in time.
  void add(TracePoint point);
  [[nodiscard]] std::span<const TracePoint> points() const {
    return std::span(points_).first(std::min(count_, most_points));
  }

 private:
  double sign_ = 1;
  Limits limits_;
  TracePoint best_;
  std::size_t count_ = 0;
  std::array<TracePoint, most_points + 1> points_;
};

/// The trace to store with a row: the points less the claims that the row disproves, and then the
/// row's own figures. With `are_checked`, the objectives are no claims but the check's.
std::vector<TracePoint> trace_for(const Outcome& row, const Job& job,
                                  std::vector<TracePoint> points, bool are_checked);

}  // namespace fairgrid
