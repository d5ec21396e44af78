// A pattern is a set of jobs with which one machine meets the target. Jobs of one size are of one
// kind. With a price on each kind, a table of the cheapest way to meet each load guides the search
// for cheap patterns.
#pragma once

#include <functional>
#include <optional>

#include "algorithms/identical/auto/price_table.hpp"

namespace fairgrid::identical {

struct PricedPattern {
  Price price = 0;
  Pattern pattern;
  auto operator<=>(const PricedPattern&) const = default;
};

struct Completions {
  /// Cheapest first.
  std::vector<PricedPattern> patterns;
  /// False if there were too many to list.
  bool complete = false;
};

class PatternFinder {
 public:
  /// `widest` limits the table. Larger targets have their sizes rounded in it, which costs time but
  /// no pattern.
  PatternFinder(const Stock& stock, Target target, Size widest)
      : stock_(stock), target_(target), table_(stock, widest) {}

  void set_target(Target target) { target_ = target; }
  [[nodiscard]] Target target() const { return target_; }

  /// Must follow every change to the stock or the target. See PriceTable::fill.
  void set_prices(std::vector<Price> prices, Budget& budget) {
    table_.fill(target_, std::move(prices), budget);
  }
  [[nodiscard]] const std::vector<Price>& prices() const { return table_.prices(); }
  [[nodiscard]] Price stock_price() const;

  struct Cheapest {
    /// No pattern costs less.
    Price floor = 0;
    /// For each kind, the cheapest pattern with no larger job, if it costs less than the limit.
    std::vector<Pattern> patterns;
  };
  /// For the makespan the limit is at most 0, which an empty machine costs.
  Cheapest cheapest(Price limit, Budget& budget);

  /// The undominated patterns with a job of kind `anchor`, within a window and a price.
  Completions completions(int anchor, Window window, Price dearest, Budget& budget);

 private:
  /// What a pattern under construction still needs, may still take, and costs so far.
  struct Partial {
    Size need;
    Size room;
    Price price;
  };

  [[nodiscard]] Partial with(Partial partial, int kind, int copies) const;
  [[nodiscard]] Price least_price(int first_kind, Partial partial) const;
  [[nodiscard]] int useful_copies(int kind, Partial partial) const;
  [[nodiscard]] int free_copies(int kind) const;
  [[nodiscard]] bool has_better_trade() const;
  void extend_cover(int first_kind, Partial partial);
  void extend_packing(int first_kind, Partial partial);
  void extend(int first_kind, Partial partial);
  void extend_with(int kind, Partial partial);

  const Stock& stock_;
  Target target_;
  PriceTable table_;

  // The state of one enumeration. An anchor turns the dominance rules on.
  Pattern pattern_;
  std::optional<int> anchor_;
  Price dearest_ = 0;
  std::int64_t steps_left_ = 0;
  std::function<void(Price)> visit_;
};

}  // namespace fairgrid::identical
