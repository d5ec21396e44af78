#pragma once

#include "algorithms/search/option_table.hpp"

namespace fairgrid::unrelated_machines {

struct AutoOptions : OptionTable {
  using OptionTable::OptionTable;

  bool identical = flag("identical", true, "hands equal machines over to their own solver");
  bool job_limits = flag("job_limits", true, "prices how many jobs fit on a machine, by an LP");
  Share chains = share("chains", 1, "turns for the local search by ejection chains");
  Share exact = share("exact", 1, "turns for the exact search on the knapsack relaxation");
  Share repacking = share("repacking", 2, "turns for the local search by knapsacks");
  std::int64_t growth =
      count("growth", 120, 110, 1000,
            "each turn, in percent of the one before; low, since the searches can be resumed");
  std::int64_t early_rounds = count("early_rounds", 10, 0, 1000,
                                    "rounds in which the exact search waits while the chains gain");
  std::int64_t shortlist =
      count("shortlist", 4, 2, 1000, "the fewest machines that a job may try in a chain");
  std::int64_t widths =
      count("widths", 4, 1, 1000, "how many widths of the shortlist the rounds cycle through");
  std::int64_t depths =
      count("depths", 11, 1, 60,
            "the same for aims below the incumbent; prime to `widths`, so that all pairs occur");
  std::int64_t lp_shortlist =
      count("lp_shortlist", 6, 2, 1000, "the machines that the LP sees for each job");
};

}  // namespace fairgrid::unrelated_machines
