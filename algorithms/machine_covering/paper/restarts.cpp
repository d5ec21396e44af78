#include "algorithms/machine_covering/paper/restarts.hpp"

#include <algorithm>
#include <numeric>

#include "algorithms/identical/load_heap.hpp"

namespace fairgrid::machine_covering {
namespace {

/// Fills in the machine of each rank, and returns the smallest load.
Size run_restart(const Restarts& restarts, std::int64_t number, Solution& machine_of_rank) {
  const std::vector<Size>& sizes = restarts.sorted.sizes;
  RestartStream stream(restarts.seed, number);
  LoadHeap loads(restarts.sorted.machines);
  std::vector<int> ranks(sizes.size());
  std::iota(ranks.begin(), ranks.end(), 0);
  machine_of_rank.resize(sizes.size());
  for (auto largest = ranks.begin(); largest != ranks.end(); ++largest) {
    const auto left = static_cast<int>(ranks.end() - largest);
    const auto chosen = largest + stream.below(std::min(restarts.candidates, left));
    machine_of_rank[*chosen] = loads.add(sizes[*chosen]);
    std::move_backward(largest, chosen, chosen + 1);
  }
  return loads.smallest();
}

}  // namespace

BestRestart best_restart_plainly(const Restarts& restarts) {
  BestRestart best;
  Solution scratch;
  while (best.record(run_restart(restarts, best.done, scratch), restarts) &&
         !restarts.stop.requested()) {
  }
  return best;
}

Solution replay_restart(const Restarts& restarts, std::int64_t number) {
  Solution machine_of_rank;
  run_restart(restarts, number, machine_of_rank);
  return machine_of_rank;
}

}  // namespace fairgrid::machine_covering
