#pragma once

#include "algorithms/bin_packing/instance.hpp"
#include "algorithms/core/problem.hpp"
#include "algorithms/identical/sorted_jobs.hpp"

namespace fairgrid::bin_packing {

Problem problem();

/// The number of bins that hold an item. They may have any numbers below the number of items.
Evaluation check(const Instance& instance, SolutionView bin_of);

inline identical::SortedJobs sorted_items(const Instance& instance) {
  return identical::SortedJobs({1, instance.sizes});
}

Algorithm mip();

}  // namespace fairgrid::bin_packing
