// The knapsack's dynamic program as lists of undominated packings (Nemhauser and Ullmann). Its cost
// does not grow with the weights, so it suits a few items in a large capacity.
//
// G. L. Nemhauser and Z. Ullmann, "Discrete dynamic programming and capital allocation", Management
//   Science 15(9), 1969.
#pragma once

#include <span>
#include <vector>

#include "algorithms/relaxation/knapsack_table.hpp"
#include "algorithms/unrelated_machines/instance.hpp"

namespace fairgrid::unrelated_machines {

using Profit = std::int32_t;
/// One item, or several together.
using Packing = KnapsackTable<Profit>::Item;

/// Answers the same questions as KnapsackTable.
class PackingLists {
 public:
  /// False, and unusable, if a list would be longer than `longest`.
  bool fill(std::span<const Packing> items, Time capacity, std::size_t longest);

  [[nodiscard]] Profit best(std::size_t items, Time room) const;
  [[nodiscard]] Profit best_split(std::size_t items, const PackingLists& other,
                                  std::size_t other_items, Time room) const;
  [[nodiscard]] std::int64_t size() const { return std::ssize(packings_); }

 private:
  [[nodiscard]] std::span<const Packing> list(std::size_t items) const;
  void add_list(Packing item, Time capacity);

  /// The lists end to end. Within one, weight and profit both rise, from a weight of 0.
  std::vector<Packing> packings_;
  std::vector<std::size_t> starts_;
};

}  // namespace fairgrid::unrelated_machines
