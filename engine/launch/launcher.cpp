#include "engine/launch/launcher.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/dispatch/master.hpp"
#include "engine/dispatch/relay.hpp"
#include "engine/launch/stale_rows.hpp"
#include "engine/provenance.hpp"
#include "engine/signals.hpp"
#include "io/text/units.hpp"

namespace fairgrid {

Launcher::Launcher(World& world, Options options, Stop stop)
    : world_(world), options_(std::move(options)), stop_(stop), ranks_(greet_ranks(world)) {}

Launcher::Result Launcher::resume(const JobRequest& request) {
  const Job& job = request.plan.job();
  if (exists(journal_path(request.output))) {
    options_.remark(fmt::format("{}: recovering the rows of a launch that was cut off", job.name));
    if (const auto note = consolidate(request.output, job)) options_.remark("note: " + *note);
  }
  std::optional<Inventory> inventory(request.output);
  std::vector<bool> runs = runs_to_do(request, *inventory);
  const std::int64_t to_do = std::ranges::count(runs, true);
  std::int64_t done = 0;
  if (to_do > 0 && !stop_.requested()) {
    inventory.reset();
    done = launch(request, std::move(runs), to_do);
  } else if (!inventory->job() || job_to_json(*inventory->job()) != job_to_json(job)) {
    inventory.reset();
    consolidate(request.output, job);
  }
  if (!inventory) inventory.emplace(request.output);
  return {std::move(*inventory), done < to_do};
}

std::vector<bool> Launcher::runs_to_do(const JobRequest& request,
                                       const Inventory& inventory) const {
  std::vector<bool> runs = request.selected;
  std::optional<StaleRows> stale;
  if (options_.rerun_stale) stale.emplace(request.output, request.plan, request.selected);
  request.plan.for_each_task([&](Task task) {
    const std::optional<Status> status = inventory.status(request.plan.run_key(task));
    const std::int64_t index = request.plan.run_index(task);
    const bool again =
        (options_.retry_failed && status != Status::ok) || (stale && stale->has(index));
    if (status && !again) runs[index] = false;
  });
  return runs;
}

std::int64_t Launcher::launch(const JobRequest& request, std::vector<bool> runs,
                              std::int64_t to_do) {
  const Job& job = request.plan.job();
  options_.remark(fmt::format("{}: {} to do on {}", job.name, count_text(to_do, "run"),
                              count_text(world_.size(), "rank")));
  Launch launch = describe_launch(ranks_);
  launch.runs = to_do;
  const std::int64_t started = monotonic_nanoseconds();
  try {
    std::optional<JournalWriter> journal(std::in_place, journal_path(request.output), job, launch);
    const std::int64_t done = dispatch(world_, request.plan, std::move(runs), *journal, stop_);
    options_.remark(fmt::format("{}: {} in {}", job.name, count_text(done, "run"),
                                duration_text(seconds_since(started))));
    journal.reset();
    launch.finished = utc_now();
    if (const auto note = consolidate(request.output, job, launch))
      options_.remark("note: " + *note);
    return done;
  } catch (const StorageError& error) {
    throw StorageError(
        fmt::format("{}\nThe rows saved so far are kept. Mend the cause, and repeat "
                    "the command.",
                    error.what()));
  }
}

}  // namespace fairgrid
