#pragma once

#include <functional>

#include "algorithms/core/problem.hpp"
#include "algorithms/machine_covering/instance.hpp"

namespace fairgrid::machine_covering {

/// In a partial solution, a job that no machine needs.
inline constexpr int spare = -1;

/// The best assignment and the best bound so far. The instance's sizes run from largest to
/// smallest, here and in every search that takes an Incumbent. It starts as LPT.
class Incumbent {
 public:
  Incumbent(const Instance& instance, Size bound, Stop stop = {});

  /// Gives the spare jobs to the least loaded machines, and keeps the result if it is better. After
  /// a stop, those past the first million go to the machines in turn, which is quicker.
  void offer(Solution machine_of);
  void tighten(Size bound) { bound_ = std::min(bound_, bound); }

  [[nodiscard]] const Instance& instance() const { return instance_; }
  [[nodiscard]] const Solution& machine_of() const { return machine_of_; }
  [[nodiscard]] Size value() const { return value_; }
  [[nodiscard]] Size bound() const { return bound_; }
  [[nodiscard]] bool proven() const { return value_ >= bound_; }

 private:
  const Instance& instance_;
  Solution machine_of_;
  Size value_ = -1;
  Size bound_;
  Stop stop_;
};

/// Whether every machine can reach a target load.
enum class Cover { found, impossible, unknown };

/// Closes the gap with a search that decides targets, and offers what it finds. Targets just above
/// the incumbent, which is often optimal, alternate with targets in the middle of the gap.
void close_gap(Incumbent& incumbent, const Budget& budget,
               const std::function<Cover(Size target)>& decide);

}  // namespace fairgrid::machine_covering
