#pragma once

#include "engine/mpi/world.hpp"
#include "io/results/journal.hpp"

namespace fairgrid {

/// Runs the marked runs on all ranks, this one too, and journals their outcomes. Returns how many
/// were done: fewer than asked only after a stop. Whatever it throws, the other ranks are by then
/// ready for their next order.
std::int64_t dispatch(World& world, const Plan& plan, std::vector<bool> runs,
                      JournalWriter& journal, Stop stop);

/// Hears from every rank where it runs.
std::vector<std::string> greet_ranks(World& world);
void dismiss_ranks(World& world);

}  // namespace fairgrid
