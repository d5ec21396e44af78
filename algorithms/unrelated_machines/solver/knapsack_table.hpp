// The inner loops of the knapsack's dynamic program, in vector code chosen at run time.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace fairgrid::unrelated_machines {

using Profit = std::int32_t;

/// Row k, column c: the best profit from the first k items within capacity c.
class KnapsackTable {
 public:
  struct Item {
    int weight;
    Profit profit;
  };

  /// With `whole` false, only the cells on which the last one depends are filled. No weight may
  /// exceed the capacity. Returns the number of cells filled.
  std::int64_t fill(std::span<const Item> items, int capacity, bool whole);

  [[nodiscard]] const Profit* row(std::size_t items) const { return &cells_[items * stride_]; }

 private:
  std::vector<Profit> cells_;
  std::size_t stride_ = 0;
};

/// The best way to split a capacity between two rows: the largest one[c] + other[capacity - c].
Profit best_split(const Profit* one, const Profit* other, int capacity);

}  // namespace fairgrid::unrelated_machines
