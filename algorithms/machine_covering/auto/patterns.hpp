// A pattern is a set of jobs that brings one machine up to the target. Jobs of one size are of one
// kind. With a price on each kind, a table of the cheapest way to supply each load guides the
// search for cheap patterns.
#pragma once

#include <functional>
#include <optional>

#include "algorithms/core/budget.hpp"
#include "algorithms/machine_covering/instance.hpp"

namespace fairgrid::machine_covering {

/// The jobs that are still free, by kind, from the largest down.
struct Stock {
  explicit Stock(const Instance& instance);

  [[nodiscard]] int kinds() const { return static_cast<int>(sizes.size()); }
  [[nodiscard]] Size total() const;

  std::vector<Size> sizes;
  std::vector<int> counts;
};

/// The kind of each job.
using Pattern = std::vector<int>;

/// Prices are whole, so that what they prove is free of rounding. They run from 0 to full_price.
using Price = std::int64_t;
inline constexpr Price full_price = 1 << 28;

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
  /// `widest` limits the table. Larger targets have their sizes rounded up in it, which costs
  /// time but no pattern.
  PatternFinder(const Stock& stock, Size target, Size widest);

  /// Must follow every change to the stock.
  void set_prices(std::vector<Price> prices, Budget& budget);

  struct Cheapest {
    /// No pattern costs less.
    Price floor = 0;
    /// For each kind, the cheapest pattern with no larger job, if it costs less than the limit.
    std::vector<Pattern> patterns;
  };
  Cheapest cheapest(Price limit, Budget& budget);

  /// The undominated patterns with a job of kind `anchor`, within a load and a price.
  Completions completions(int anchor, Size heaviest, Price dearest, Budget& budget);

  [[nodiscard]] Price stock_price() const;

 private:
  /// What a pattern under construction still needs, may still take, and costs so far.
  struct Partial {
    Size need;
    Size room;
    Price price;
  };

  [[nodiscard]] Price least_price(int first_kind, Size need) const;
  [[nodiscard]] int useful_copies(int kind, Size need) const;
  [[nodiscard]] int free_copies(int kind) const;
  void extend(int first_kind, Partial partial);
  void extend_with(int kind, Partial partial);
  int finish_with_one_job(int first_kind, Partial& partial);

  const Stock& stock_;
  Size target_;
  int unit_bits_ = 0;
  Size width_;
  std::vector<Price> prices_;
  /// For each kind and load, a lower bound on the price of that load from that kind onward.
  std::vector<std::int32_t> table_;

  // The state of one enumeration. An anchor turns the dominance rule on.
  Pattern pattern_;
  std::optional<int> anchor_;
  Price dearest_ = 0;
  std::int64_t steps_left_ = 0;
  std::function<void(Price)> visit_;
};

}  // namespace fairgrid::machine_covering
