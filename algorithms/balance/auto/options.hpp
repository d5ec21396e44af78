#pragma once

#include "algorithms/search/option_table.hpp"

namespace fairgrid::balance {

struct AutoOptions : OptionTable {
  using OptionTable::OptionTable;

  Share level = share("level", 1, "turns for evening out pairs of machines");
  Share walk = share("walk", 2, "turns for the walk through schedules that break limits");
  Share ejection = share("ejection", 2, "turns for the search in which jobs push others out");
  Share regroup = share("regroup", 1, "turns for exact splits of three machines or more");
  Share plain = share("plain", 0.25, "turns for the solvers that leave the rules aside");
  Share fractions = share("fractions", 2, "turns for the bound of the assignment LP");
  Share moves = share("moves", 2, "turns for the exact search over few moves");
  Share tree = share("tree", 0.5, "turns for the exact search that places job after job");
  Share cover = share("cover", 2, "turns for the exact search over lists of patterns");
  Share patterns = share("patterns", 3, "turns for the exact search on the pattern LP");
  std::int64_t growth = count("growth", 200, 110, 1000, "each turn, in percent of the one before");
  std::int64_t first_turn =
      count("first_turn", 1000, 0, 100'000'000,
            "the first turn's work for each job: a few splits of each machine");
};

}  // namespace fairgrid::balance
