// Finds a machine's most profitable patterns by branch-and-bound. Its bounds come from tables, each
// a knapsack that keeps one dimension and forgets the other rules.
#pragma once

#include "algorithms/balance/auto/patterns.hpp"
#include "algorithms/relaxation/knapsack_table.hpp"

namespace fairgrid::balance {

/// The absolute values of all items' profits add up to less than `profit_range`.
using Profit = std::int32_t;
inline constexpr Profit profit_range = 1 << 28;
inline constexpr Profit no_pattern = -4 * profit_range;

struct Offer {
  int item;
  Profit profit;
};

struct PricingRequest {
  std::vector<Offer> offers;
  int most_patterns = 1;
  /// Patterns are of no use unless they collect more than `floor`, and come within `margin` of the
  /// best.
  Profit floor = no_pattern;
  Profit margin = 0;
  /// More buys finer tables and a longer search.
  std::int64_t effort = 0;
};

class Pricer {
 public:
  struct Result {
    /// No pattern of the items on offer collects more; `no_pattern` if there is none.
    Profit most = no_pattern;
    /// The search ended by itself, so `most` is the floor or is reached.
    bool is_exact = true;
    /// Their most profitable items differ.
    std::vector<std::vector<int>> patterns;
  };

  Result price(const Model& model, const Limits& limits, int machine, PricingRequest request,
               Budget& budget);

 private:
  /// An offer that fits the pattern, and what it and the later ones of its list come to.
  struct Candidate {
    int offer;
    Profit total;
    float best_rate;
    float least_bulk;
  };

  [[nodiscard]] std::pair<Size, Size> lost_by_rounding(const Limits& limits, int machine) const;
  void fill_work_table(const Limits& limits, int machine, std::int64_t cells);
  void fill_resource_tables(std::span<const Size> most);
  void measure_bulks(std::span<const Size> most);
  [[nodiscard]] Profit most_from(std::size_t next, Size work, Size jobs) const;
  [[nodiscard]] Profit most_with(int offer, Size work) const;
  [[nodiscard]] Profit most_by_resources(std::size_t next) const;
  [[nodiscard]] double most_by_bulk(const Candidate& candidate) const;
  void take(std::size_t at, std::size_t end, Size work, Profit profit);
  void search(std::size_t at, std::size_t end, Size work, Profit profit);

  const Model* model_ = nullptr;
  /// By falling profit.
  std::vector<Offer> offers_;
  std::optional<GrowingPattern> pattern_;
  /// A list for each item of the pattern, end to end.
  std::vector<Candidate> candidates_;
  /// An offer's bulk is the sum of its shares of the machine's limits on work and resources.
  std::vector<double> bulks_;
  double bulk_left_ = 0;
  std::vector<int> best_;
  Profit best_profit_ = no_pattern;
  std::int64_t steps_left_ = 0;

  /// For each offer, number of jobs held and work held: the most that this and later offers add.
  /// Work is counted in `unit_`s, rounded down item by item. With one layer, jobs are not counted.
  std::vector<Profit> table_;
  Size unit_ = 1;
  Size width_ = 0;
  Size layers_ = 1;

  struct ResourceTable {
    int dimension;
    Size unit;
    KnapsackTable<Profit> table;
  };
  std::vector<ResourceTable> resources_;
};

}  // namespace fairgrid::balance
