#pragma once

#include "algorithms/core/budget.hpp"
#include "algorithms/unrelated_machines/instance.hpp"

namespace fairgrid::unrelated_machines {

/// The larger of two lower bounds: the longest of the jobs' shortest times, and their sum shared
/// evenly.
Time shortest_times_bound(const Instance& instance);

/// The least makespan at which the machines, each taking its shortest jobs, can run as many jobs as
/// there are. It is strong when times differ little and the jobs do not divide evenly.
Time counting_bound(const Instance& instance, Stop stop = {});

/// More than the relative error of a sum over the jobs, divided by a sum over the machines, of
/// products that are not negative.
inline double rounding_error(const Instance& instance) {
  return (instance.jobs() + instance.machines + 8) * 0x1p-52;
}

/// The whole lower bound that follows from a real one, computed with at most this relative error.
Time round_up_safely(double bound, double relative_error);

}  // namespace fairgrid::unrelated_machines
