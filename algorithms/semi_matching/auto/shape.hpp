// Quick looks at an instance, by which `auto` picks a method. A wrong guess only costs time.
#pragma once

#include "algorithms/semi_matching/costs.hpp"

namespace fairgrid::semi_matching {

/// The whole graph then tends to set the peak, and each step of a path reads a long list of jobs.
bool has_many_jobs_a_machine(const Instance& instance);

/// Whether the cheapest basis is likely to be quicker than a descent. It visits every machine, a
/// group at a time, where a descent visits only those that hold a movable job, but each alone.
bool suits_basis(const Instance& instance, const Costs& costs);

}  // namespace fairgrid::semi_matching
