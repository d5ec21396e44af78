#include "engine/launch/core_shortage.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "io/text/units.hpp"

namespace fairgrid {
namespace {

struct Crowd {
  std::int64_t ranks;
  std::int64_t cores;
};

/// Launchers bind ranks to a core, a socket or the host, so it is enough to look at the ranks
/// within each rank's cores, and at all of them together.
std::optional<Crowd> crowd_among(const std::vector<const RankDescription*>& ranks, int cores) {
  std::set<std::vector<int>> areas;
  std::set<int> all;
  for (const RankDescription* rank : ranks) {
    areas.insert(rank->cores);
    all.insert(rank->cores.begin(), rank->cores.end());
  }
  areas.emplace(all.begin(), all.end());
  for (const std::vector<int>& area : areas) {
    const Crowd crowd{std::ranges::count_if(ranks,
                                            [&](const RankDescription* rank) {
                                              return std::ranges::includes(area, rank->cores);
                                            }),
                      std::ssize(area)};
    if (crowd.ranks * cores > crowd.cores) return crowd;
  }
  return std::nullopt;
}

std::string remedy(Crowd crowd, int cores) {
  const std::string for_srun = fmt::format("srun --cpus-per-task={}", cores);
  if (crowd.ranks == 1) {
    return fmt::format("Start it with mpirun --bind-to none or {}, or lower limits.cores.",
                       for_srun);
  }
  return fmt::format("Start fewer ranks on a host, with mpirun --bind-to none or {}.", for_srun);
}

}  // namespace

std::optional<std::string> core_shortage(const std::vector<RankDescription>& ranks, int cores) {
  std::map<std::string_view, std::vector<const RankDescription*>> hosts;
  for (const RankDescription& rank : ranks) {
    if (!rank.cores.empty()) hosts[rank.host].push_back(&rank);
  }
  for (const auto& [host, its_ranks] : hosts) {
    const std::optional<Crowd> crowd = crowd_among(its_ranks, cores);
    if (!crowd) continue;
    return fmt::format(
        "on {}, {} {}, but each run should have {} of its own, so times will be too long. {}", host,
        crowd->ranks == 1 ? "a rank has only" : count_text(crowd->ranks, "rank") + " share",
        count_text(crowd->cores, "core"), cores, remedy(*crowd, cores));
  }
  return std::nullopt;
}

}  // namespace fairgrid
