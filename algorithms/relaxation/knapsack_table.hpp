// The knapsack's dynamic program as a table, filled by vector code chosen at run time.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace fairgrid {

/// `Profit` is std::int32_t or double. To find the cheapest items, give their costs as losses.
template <class Profit>
class KnapsackTable {
 public:
  struct Item {
    std::int64_t weight = 0;
    Profit profit = 0;
  };

  /// For weights of at most each amount up to the capacity. With `whole` false, only the cells on
  /// which the last one depends are filled. Returns the number of cells filled.
  std::int64_t fill_within(std::span<const Item> items, std::int64_t capacity, bool whole = true);
  /// For weights of at least each amount. No profit is above 0, and `unreachable` is below all.
  void fill_reaching(std::span<const Item> items, std::int64_t largest, Profit unreachable);

  /// The best profit from the first `items` items.
  [[nodiscard]] Profit best(std::size_t items, std::int64_t amount) const {
    return row(items)[amount];
  }
  /// The same within a room, when the first `other_items` of another table may share it.
  [[nodiscard]] Profit best_split(std::size_t items, const KnapsackTable& other,
                                  std::size_t other_items, std::int64_t room) const;

 private:
  [[nodiscard]] const Profit* row(std::size_t items) const { return &cells_[items * stride_]; }
  void start(std::size_t items, std::int64_t largest, Profit with_no_item);

  std::vector<Profit> cells_;
  std::size_t stride_ = 0;
};

template <>
std::int32_t KnapsackTable<std::int32_t>::best_split(std::size_t items, const KnapsackTable& other,
                                                     std::size_t other_items,
                                                     std::int64_t room) const;

}  // namespace fairgrid
