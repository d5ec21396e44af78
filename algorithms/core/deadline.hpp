#pragma once

#include <optional>
#include <thread>

#include "algorithms/core/budget.hpp"

namespace fairgrid {

/// A stop that comes after a while on the wall clock, or with an outer stop. Each has its own
/// thread, unless it has no time to keep.
class Deadline {
 public:
  explicit Deadline(std::optional<double> seconds, Stop outer = {});

  /// Valid while this lives.
  [[nodiscard]] Stop stop() const { return timer_.joinable() ? Stop(has_come_) : outer_; }

 private:
  Stop outer_;
  std::atomic<bool> has_come_;
  std::jthread timer_;
};

}  // namespace fairgrid
