#pragma once

#include <bit>

#include "engine/process/process_tree.hpp"
#include "engine/process/signals.hpp"

namespace fairgrid {

/// Watches how much this process maps from now on.
class AddressSpace {
 public:
  /// The kernel knows only the peak over all runs so far, and asking costs more than a tiny run. So
  /// it is asked now and then, and the margin is for what a run can take in between. Rounding up
  /// keeps the distinct origins few.
  double peak_bound() {
    constexpr std::int64_t pause_nanoseconds = 5'000'000;
    constexpr std::uint64_t margin_bytes = 40 << 20;
    if (const std::int64_t now = monotonic_nanoseconds(); now > read_at_ + pause_nanoseconds) {
      read_at_ = now;
      bound_ =
          static_cast<double>(std::bit_ceil(own_memory_bytes("VmPeak") - at_first_ + margin_bytes));
    }
    return bound_;
  }

 private:
  std::int64_t at_first_ = own_memory_bytes("VmSize");
  double bound_ = 0;
  std::int64_t read_at_ = 0;
};

}  // namespace fairgrid
