#pragma once

#include "algorithms/search/option_table.hpp"

namespace fairgrid::fair_allocation {

inline constexpr std::int64_t default_effort = 48'000'000;

struct AutoOptions : OptionTable {
  using OptionTable::OptionTable;

  bool prices =
      flag("prices", true, "estimates the LP's prices, for a bound, a start and guidance");
  bool lp = flag("lp", true, "solves the LP exactly, once that is affordable");
  Share annealing = share("annealing", 1, "turns for annealing over exchanges of jobs");
  Share covering = share("covering", 3, "turns for solving equal machines as machine covering");
  Share packing =
      share("packing", 3, "turns for the search over lists of covers, which helps only if it ends");
  Share branching = share("branching", 6, "turns for branch and price, which can be resumed");
  std::int64_t growth =
      count("growth", 400, 200, 1000,
            "each turn, in percent of the one before; high, since a cooling cannot be resumed");
  std::int64_t first_sweeps =
      count("first_sweeps", 50, 1, 100'000, "the first turn, in exchanges for each job");
  std::int64_t branching_wait =
      count("branching_wait", default_effort, 0, Budget::unlimited,
            "the work before branching if scores lie arbitrarily close, where its trees are long");
  std::int64_t leftover_sweeps =
      count("leftover_sweeps", 20, 0, 100'000,
            "the most exchanges for each job to raise the total benefit, the second goal");
};

}  // namespace fairgrid::fair_allocation
