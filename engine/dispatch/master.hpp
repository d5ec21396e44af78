#pragma once

#include "engine/dispatch/batch_log.hpp"
#include "engine/mpi/world.hpp"
#include "engine/provenance.hpp"
#include "io/results/journal.hpp"

namespace fairgrid {

struct Stage {
  /// By Plan::run_index.
  std::vector<bool> runs;
  /// Set if they are suspected of taking ranks down. For a minute they then run one at a time, so
  /// that a death has one cause; after that, up to this many at once.
  std::optional<std::int64_t> most_suspects;
};

/// Does the stage's runs on all ranks, this one too, and journals their outcomes. Returns how many
/// were done: fewer than asked only after a stop. Whatever it throws, the other ranks are by then
/// ready for their next order.
std::int64_t dispatch(World& world, const Plan& plan, Stage stage, JournalWriter& journal,
                      BatchLog& log, Stop stop);

/// Hears from every rank where it runs.
std::vector<RankDescription> greet_ranks(World& world);
void dismiss_ranks(World& world);

}  // namespace fairgrid
