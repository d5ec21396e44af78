#pragma once

#include "algorithms/machine_covering/instance.hpp"
#include "algorithms/search/turns.hpp"

namespace fairgrid::machine_covering {

/// The instance's sizes run from largest to smallest, here and in every search that takes an
/// Incumbent. It starts as LPT.
class Incumbent : public IncumbentOf<Size, Sense::maximise> {
 public:
  Incumbent(const Instance& instance, Size bound, Stop stop = {});

  /// Gives the jobs with no machine to the least loaded ones, and keeps the result if it is better.
  void offer(Solution machine_of);
  [[nodiscard]] const Instance& instance() const { return instance_; }

 private:
  const Instance& instance_;
  Stop stop_;
};

}  // namespace fairgrid::machine_covering
