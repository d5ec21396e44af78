// Finds cheap patterns of bundles. The price table knows nothing of rivals and cuts, so it only
// bounds a search. Bundles with either are chosen first, since for the rest the table is right.
#pragma once

#include "algorithms/identical/auto/bundles.hpp"
#include "algorithms/identical/auto/pattern_lp.hpp"

namespace fairgrid::identical {

struct BundlePrices {
  /// With the signs and the range of Price.
  std::vector<Price> of_kind;
  /// At least 0. A pattern pays it if it holds two of the cut's bundles, so at most one does.
  std::vector<Price> of_cut;
};

class BundlePricer {
 public:
  BundlePricer(const Stock& jobs, Target target)
      : target_(target), table_(ordered_, PriceTable::affordable_width(jobs, target.load)) {}

  struct Cheapest {
    /// `stock` includes each cut's price once.
    PatternLp::PriceTotals totals;
    /// For each bundle that a pattern may start with, the cheapest, if it is below the limit.
    std::vector<Pattern> patterns;
  };
  /// For the makespan the limit is at most 0. Prices are scaled down if the table needs it.
  Cheapest cheapest(const Bundles& bundles, BundlePrices& prices, Price limit, Budget& budget);

  [[nodiscard]] Target target() const { return target_; }

 private:
  /// The load that is still needed or allowed, and the price so far.
  struct Partial {
    Size load;
    Price price;
  };

  void fill_table(Budget& budget);
  [[nodiscard]] Price least_price(int first_place, Partial partial) const;
  Price take(int kind);
  void put_back();
  void extend(int first_place, Partial partial);
  void extend_with(int place, Partial partial);

  Target target_;
  /// The bundles that are worth taking, in the order of the search, and the kind at each place.
  Stock ordered_;
  std::vector<int> kind_at_;
  PriceTable table_;

  // The state of one search.
  const Bundles* bundles_ = nullptr;
  BundlePrices* prices_ = nullptr;
  Pattern pattern_;
  /// For each kind its rivals in the pattern, and for each cut its bundles there.
  std::vector<int> rivals_held_;
  std::vector<int> cut_held_;
  PricedPattern best_;
  Price dearest_ = 0;
  /// No pattern of this search costs less.
  Price least_ = 0;
  std::int64_t steps_left_ = 0;
};

}  // namespace fairgrid::identical
