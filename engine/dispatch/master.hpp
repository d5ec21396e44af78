#pragma once

#include "engine/dispatch/batch_log.hpp"
#include "engine/dispatch/foreman.hpp"
#include "io/results/journal.hpp"

namespace fairgrid {

struct Stage {
  /// By Plan::run_index.
  std::vector<bool> runs;
  /// Set if they are suspected of taking ranks down. For a minute they then run one at a time, so
  /// that a death has one cause; after that, up to this many at once.
  std::optional<std::int64_t> most_suspects;
};

struct Dispatched {
  /// Fewer than asked only after a stop, or if no rank is left.
  std::int64_t done = 0;
  /// Why the last rank could not go on, if none is left.
  std::optional<std::string> fault;
};

/// Does the stage's runs as lead_ranks says, and journals their outcomes.
Dispatched dispatch(World& world, const Plan& plan, Stage stage, JournalWriter& journal,
                    BatchLog& log, Stop stop, const Remark& remark);

/// Hears from every rank where it runs.
std::vector<RankDescription> greet_ranks(World& world);
void dismiss_ranks(World& world);

}  // namespace fairgrid
