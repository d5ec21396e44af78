#include "engine/launch/backlog.hpp"

#include <algorithm>

#include "engine/launch/stale_rows.hpp"

namespace fairgrid {
namespace {

/// One death is mostly a node's fault, so it is no reason to leave ranks idle for long. After
/// more, each further death narrows the suspects to an eighth, until the cause stands alone.
std::int64_t most_at_once(int deaths, std::int64_t suspects) {
  constexpr std::int64_t groups = 8;
  return deaths == 1 ? suspects : (suspects + groups - 1) / groups;
}

}  // namespace

std::vector<bool> runs_to_do(const JobRequest& request, const Inventory& inventory,
                             const Attempts& attempts, Again again) {
  std::vector<bool> runs = request.selected;
  std::optional<StaleRows> stale;
  if (again.stale) stale.emplace(request.output, request.plan, request.selected);
  request.plan.for_each_task([&](Task task) {
    const Key run = request.plan.run_key(task);
    const std::optional<Status> status = inventory.status(run);
    const std::int64_t index = request.plan.run_index(task);
    const bool retried = again.failed && status != Status::ok && !attempts.was_retried(run);
    if (request.plan.entry(task).tuned == Entry::Tuned::not_yet) runs[index] = false;
    if (status && !retried && !(stale && stale->has(index))) runs[index] = false;
  });
  return runs;
}

Backlog order_backlog(const Plan& plan, std::vector<bool> runs, const Attempts& attempts) {
  Backlog backlog;
  std::map<int, std::vector<bool>> by_deaths;
  if (!attempts.suspects().empty()) {
    plan.for_each_task([&](Task task) {
      const std::int64_t index = plan.run_index(task);
      const auto found = attempts.suspects().find(plan.run_key(task));
      if (!runs[index] || found == attempts.suspects().end()) return;
      runs[index] = false;
      if (found->second.is_blamed) return backlog.blamed.push_back(task);
      by_deaths.try_emplace(found->second.deaths, runs.size()).first->second[index] = true;
    });
  }
  if (std::ranges::count(runs, true) > 0) backlog.stages.push_back({std::move(runs)});
  for (auto& [deaths, suspects] : by_deaths) {
    const std::int64_t count = std::ranges::count(suspects, true);
    backlog.stages.push_back({std::move(suspects), most_at_once(deaths, count)});
  }
  return backlog;
}

}  // namespace fairgrid
