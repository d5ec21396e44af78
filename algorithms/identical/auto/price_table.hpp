#pragma once

#include "algorithms/identical/auto/stock.hpp"
#include "algorithms/identical/target.hpp"
#include "algorithms/relaxation/knapsack_table.hpp"

namespace fairgrid::identical {

/// Prices are whole, so that what they prove is free of rounding. In covering they run from 0 to
/// full_price. For the makespan they run from 0 down to -full_price: a machine is paid to take a
/// job. So in both, cheap patterns are the ones to find.
using Price = std::int64_t;
inline constexpr Price full_price = 1 << 28;

/// A knapsack's dynamic program. For each kind and load it holds a lower bound on the price of
/// meeting that load with the jobs from that kind onward.
class PriceTable {
 public:
  PriceTable(const Stock& stock, Size widest) : stock_(stock), widest_(widest) {}

  /// The table is filled for every round of pricing, so its cells set the cost of one.
  static Size affordable_width(const Stock& stock, Size load);

  /// Scales the prices down if an entry could overflow.
  void fill(Target target, std::vector<Price> prices, Budget& budget);

  [[nodiscard]] const std::vector<Price>& prices() const { return prices_; }
  /// Whether the bounds are the least prices themselves.
  [[nodiscard]] bool exact() const { return unit_bits_ == 0; }

  /// `load` is from 0 to the target's.
  [[nodiscard]] Price least(int first_kind, Size load) const {
    return -Price{table_.best(bundles_from_[first_kind], in_units(load))};
  }

 private:
  /// Rounds up in covering, and down for the makespan: either way every pattern stays one.
  [[nodiscard]] Size in_units(Size size) const { return (size + round_up_) >> unit_bits_; }
  void keep_prices_in_range(Size load);

  const Stock& stock_;
  Size widest_;
  int unit_bits_ = 0;
  Size round_up_ = 0;
  Size width_ = 0;
  std::vector<Price> prices_;
  /// The smallest kind comes first.
  std::vector<KnapsackTable<std::int32_t>::Item> bundles_;
  std::vector<std::uint32_t> bundles_from_;
  KnapsackTable<std::int32_t> table_;
};

}  // namespace fairgrid::identical
