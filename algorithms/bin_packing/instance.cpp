#include "algorithms/bin_packing/instance.hpp"

#include <fmt/format.h>

#include "algorithms/core/checks.hpp"

namespace fairgrid::bin_packing {

void validate(const Instance& instance) {
  check_count(std::ssize(instance.sizes), most_items, "items");
  if (instance.capacity < 1 || instance.capacity > largest_exact_integer)
    throw InputError("the capacity must be from 1 to 2^53");
  __int128_t total = 0;
  for (int item = 0; item < instance.items(); ++item) {
    const Size size = instance.sizes[item];
    if (size < 0) throw InputError(fmt::format("item {} has a negative size", item));
    if (size > instance.capacity) {
      throw InputError(fmt::format("item {} fits no bin: its size is {}, and the capacity {}", item,
                                   size, instance.capacity));
    }
    total += size;
  }
  if (total >= Size{1} << 62) throw InputError("the sizes are too large: their sum passes 2^62");
}

}  // namespace fairgrid::bin_packing
