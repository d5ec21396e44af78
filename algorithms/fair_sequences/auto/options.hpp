#pragma once

#include "algorithms/search/option_table.hpp"

namespace fairgrid::fair_sequences {

struct AutoOptions : OptionTable {
  using OptionTable::OptionTable;

  Share local = share("local", 0.25, "turns for the local search that aims at the bound");
  Share exact = share("exact", 1, "turns for the exact search at each end of the gap");
  Share sweeps = share("sweeps", 8, "turns for the sweeps, each of which pays many lengths");
  std::int64_t sweep_effort = count("sweep_effort", 70, 1, 99,
                                    "the sweeps' percentage of the effort, about that of a round");
  std::int64_t sweep_wait =
      count("sweep_wait", 3, 0, 30, "rounds before the first sweep, in which most instances end");
  std::int64_t growth = count("growth", 200, 110, 1000, "each turn, in percent of the one before");
  std::int64_t first_turn = count(
      "first_turn", 2000, 100, 100'000'000,
      "the first turn's work for each symbol: a few attempts at the bound, often the optimum");
};

}  // namespace fairgrid::fair_sequences
