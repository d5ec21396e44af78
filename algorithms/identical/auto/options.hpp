#pragma once

#include "algorithms/search/option_table.hpp"

namespace fairgrid::identical {

struct AutoOptions : OptionTable {
  using OptionTable::OptionTable;

  bool lifted_bounds = flag("lifted_bounds", true, "starts with the subset-sum and sand bounds");
  bool greedy_fill = flag("greedy_fill", true, "fills many machines of few jobs one at a time");
  Share rebalance = share("rebalance", 0.5, "turns for splitting pairs of machines afresh");
  Share walk = share("walk", 1, "turns for the walk that aims just past the incumbent");
  Share subsets = share("subsets", 4, "turns for the exact search over subsets of few jobs");
  Share patterns = share("patterns", 2, "turns for the exact search on the pattern LP");
  Share completions = share("completions", 0.25, "turns for the exact search with little slack");
  Share pairs = share("pairs", 0.5, "turns for branching on pairs of jobs, with cuts");
  std::int64_t pairs_wait = count("pairs_wait", 5, 0, 1000, "rounds before that branching starts");
  std::int64_t cut_rounds = count("cut_rounds", 10, 0, 1000, "rounds of cuts before it branches");
  Share wide_subsets = share(
      "wide_subsets", 16,
      "a factor on `subsets` for sizes of many digits, where nothing else comes near a proof");
  std::int64_t growth = count("growth", 200, 110, 1000, "each turn, in percent of the one before");
  std::int64_t first_turn =
      count("first_turn", 20'000, 0, 100'000'000,
            "the first turn's work for each machine: a few splits, which settle most instances");
};

struct PackingOptions : OptionTable {
  using OptionTable::OptionTable;

  bool greedy_fill = flag("greedy_fill", true, "fills one bin after another as fully as it can");
  Share completions = share("completions", 2, "turns for the exact search with little slack");
  Share walk = share("walk", 0.5, "turns for the walk that tries to empty a bin");
  Share subsets = share("subsets", 2, "turns for the exact search over subsets of few items");
  Share patterns = share("patterns", 2, "turns for the exact search on the pattern LP");
  Share pairs = share("pairs", 2, "turns for branching on pairs of items, with cuts");
  std::int64_t pairs_wait = count("pairs_wait", 3, 0, 1000, "rounds before that branching starts");
  std::int64_t cut_rounds = count("cut_rounds", 10, 0, 1000, "rounds of cuts before it branches");
  std::int64_t growth = count("growth", 200, 110, 1000, "each turn, in percent of the one before");
  std::int64_t first_turn = count("first_turn", 2'000'000, 0, 1'000'000'000,
                                  "the first turn's work: enough for a small LP");
};

}  // namespace fairgrid::identical
