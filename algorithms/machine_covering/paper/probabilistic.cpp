// The paper's P_k (Algorithm 2): the best of PPR(2) to PPR(k), each with draws of its own.
#include <limits>

#include "algorithms/identical/bounds.hpp"
#include "algorithms/machine_covering/paper/restarts.hpp"
#include "algorithms/machine_covering/problem.hpp"

namespace fairgrid::machine_covering {
namespace {

Answer solve_by_restarts(const Instance& instance, Run& run) {
  const SortedJobs sorted(instance);
  const Size enough = run.settings.flag("stop_at_bound")
                          ? counting_bound(Sense::maximise, sorted.sizes, sorted.machines)
                          : std::numeric_limits<Size>::max();
  std::optional<Restarts> winner;
  BestRestart best;
  std::int64_t done = 0;
  for (int candidates = 2; candidates <= run.settings.integer("k"); ++candidates) {
    const Restarts restarts{sorted, candidates, run.settings.integer("restarts"), run.random.bits(),
                            enough, run.stop};
    const BestRestart found = best_restart_in_lanes(restarts);
    done += found.done;
    if (found.smallest_load > best.smallest_load) {
      best = found;
      winner.emplace(restarts);
      run.report(best.smallest_load);
    }
    if (best.smallest_load >= enough || run.stop.requested()) break;
  }
  return {.solution = sorted.by_job(replay_restart(*winner, best.number)),
          .metrics = {{"restarts_done", static_cast<double>(done)}}};
}

}  // namespace

Algorithm probabilistic() {
  return {.name = "probabilistic",
          .summary = "restarts list scheduling, each job drawn from the 2 to k largest left",
          .parameters = {Parameter::integer("k", "most candidates for the next job", 2, 1000, 6),
                         Parameter::integer("restarts", "restarts for each number of candidates", 1,
                                            1'000'000'000'000, 1500),
                         Parameter::flag("stop_at_bound", "end once the upper bound is met", true)},
          .metrics = {{"restarts_done", "restarts before the end"}},
          .solve = solve_by_restarts};
}

}  // namespace fairgrid::machine_covering
