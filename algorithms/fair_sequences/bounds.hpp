// Sinnl's counting argument. To cost at most a target, each symbol must recur within its
// deadline, target / priority. A sequence of length T then needs ceil(T / deadline) copies of it.
//
// M. Sinnl, "An iterative exact algorithm for the weighted fair sequences problem", Computers &
//   Operations Research 148, 2022.
#pragma once

#include <span>

#include "algorithms/core/budget.hpp"
#include "algorithms/fair_sequences/instance.hpp"

namespace fairgrid::fair_sequences {

/// The longest gap that each symbol may have, at most `max_length`; 0 if no gap is short enough.
std::vector<int> deadlines_for(const Instance& instance, Cost target);

/// The least cost above the target at which some deadline grows. No sequence costs in between.
Cost next_cost_above(const Instance& instance, Cost target);

constexpr int fewest_copies(int length, int deadline) { return (length + deadline - 1) / deadline; }

/// The places left when each symbol has its fewest copies; negative if they do not fit.
std::int64_t spare_places(std::span<const int> deadlines, int length);

/// The lengths up to `max_length` at which the fewest copies fit, shortest first.
std::vector<int> open_lengths(std::span<const int> deadlines, int max_length);

/// The least target that leaves a length open. After a stop, a weaker bound.
Cost counting_bound(const Instance& instance, Stop stop = {});

}  // namespace fairgrid::fair_sequences
