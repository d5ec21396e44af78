#pragma once

#include "algorithms/identical/sorted_jobs.hpp"

namespace fairgrid::identical {

struct LptSchedule {
  Solution machine_of_rank;
  Size smallest_load = 0;
  Size makespan = 0;
};

LptSchedule longest_first(const SortedJobs& sorted);

Algorithm lpt();

}  // namespace fairgrid::identical
