// Bin packing: put every item into a bin, pass no bin's capacity, and use the fewest bins.
#pragma once

#include "algorithms/identical/instance.hpp"

namespace fairgrid::bin_packing {

using identical::Size;

inline constexpr int most_items = 10'000'000;

struct Instance {
  Size capacity = 1;
  std::vector<Size> sizes;

  [[nodiscard]] int items() const { return static_cast<int>(sizes.size()); }
  bool operator==(const Instance&) const = default;
};

/// Throws InputError unless there is an item, the capacity is from 1 to 2^53, every size is from 0
/// to the capacity, and their sum is below 2^62.
void validate(const Instance& instance);

}  // namespace fairgrid::bin_packing
