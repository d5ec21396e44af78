#pragma once

#include "algorithms/machine_covering/sorted_jobs.hpp"

namespace fairgrid::machine_covering {

struct LptSchedule {
  Solution machine_of_rank;
  Size smallest_load = 0;
  Size makespan = 0;
};

LptSchedule longest_first(const SortedJobs& sorted);

Algorithm lpt();

}  // namespace fairgrid::machine_covering
