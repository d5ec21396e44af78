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

class Pricer {
 public:
  struct Result {
    /// No pattern of the items on offer collects more; `no_pattern` if there is none.
    Profit most = no_pattern;
    /// The search ended by itself, so the first pattern collects that much.
    bool is_exact = false;
    /// Patterns that share no item, from the best down.
    std::vector<std::vector<int>> patterns;
  };

  /// A larger `effort` buys finer tables and a longer search.
  Result price(const Model& model, const Limits& limits, int machine, std::vector<Offer> offers,
               int wanted, std::int64_t effort, Budget& budget);

 private:
  void fill_work_table(std::span<const Size> least, std::span<const Size> most, std::int64_t cells);
  void fill_resource_tables(std::span<const Size> most);
  [[nodiscard]] Profit most_from(std::size_t next, Size work, Size jobs) const;
  [[nodiscard]] Profit most_by_resources(std::size_t next) const;
  void search(std::size_t next, Size work, Profit profit);

  const Model* model_ = nullptr;
  std::vector<Offer> offers_;
  std::optional<GrowingPattern> pattern_;
  std::vector<bool> is_spent_;
  std::vector<int> best_;
  Profit best_profit_ = no_pattern;
  std::int64_t nodes_left_ = 0;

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
