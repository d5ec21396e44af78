// The knapsack's dynamic program as a table, filled by vector code chosen at run time.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "algorithms/unrelated_machines/instance.hpp"

namespace fairgrid::unrelated_machines {

using Profit = std::int32_t;

/// One item, or several together.
struct Packing {
  Time weight = 0;
  Profit profit = 0;
};

class KnapsackTable {
 public:
  /// With `whole` false, only the cells on which the last one depends are filled. No weight may
  /// exceed the capacity. Returns the number of cells filled.
  std::int64_t fill(std::span<const Packing> items, Time capacity, bool whole);

  /// The best profit from the first `items` items within `room`.
  [[nodiscard]] Profit best(std::size_t items, Time room) const { return row(items)[room]; }
  /// The same, when the first `other_items` of another table may share the room.
  [[nodiscard]] Profit best_split(std::size_t items, const KnapsackTable& other,
                                  std::size_t other_items, Time room) const;

 private:
  [[nodiscard]] const Profit* row(std::size_t items) const { return &cells_[items * stride_]; }

  std::vector<Profit> cells_;
  std::size_t stride_ = 0;
};

}  // namespace fairgrid::unrelated_machines
