#include "engine/launch/launcher.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/launch/core_shortage.hpp"
#include "engine/launch/provenance.hpp"
#include "engine/process/signals.hpp"
#include "engine/sandbox/channel.hpp"
#include "io/text/units.hpp"

namespace fairgrid {
namespace {

std::string blaming_records(const Plan& plan, const std::vector<Task>& blamed,
                            const Attempts& attempts) {
  std::string records;
  for (const Task task : blamed) {
    Outcome row = blank_outcome(plan, task);
    row.status = Status::crash;
    row.host.clear();
    row.message = fmt::format(
        "took its rank down: {} launches died during this run, and the last during no other",
        attempts.suspects().at(row.run).deaths);
    append_record(records, row);
  }
  return records;
}

}  // namespace

Launcher::Launcher(World& world, Options options, Stop stop)
    : world_(world), options_(std::move(options)), stop_(stop), ranks_(greet_ranks(world)) {}

Launcher::Result Launcher::resume(const JobRequest& request) {
  const Job& job = request.plan.job();
  Attempts attempts(request.output, job);
  attempts.set_retrying(options_.again.failed);
  attempts.save();
  if (exists(journal_path(request.output))) {
    options_.remark(fmt::format("{}: recovering the rows of a launch that was cut off", job.name));
    if (const auto note = consolidate(request.output, job)) options_.remark("note: " + *note);
  }
  std::optional<Inventory> inventory(request.output);
  std::vector<bool> runs = runs_to_do(request, *inventory, attempts, options_.again);
  const std::int64_t to_do = std::ranges::count(runs, true);
  std::int64_t done = 0;
  if (to_do > 0 && !stop_.requested()) {
    inventory.reset();
    done = launch(request, attempts, std::move(runs));
  } else if (!inventory->job() || job_to_json(*inventory->job()) != job_to_json(job)) {
    inventory.reset();
    consolidate(request.output, job);
  }
  if (done == to_do && attempts.is_retrying()) {
    Attempts now(request.output, job);
    now.set_retrying(false);
    now.save();
  }
  if (!inventory) inventory.emplace(request.output);
  return {std::move(*inventory), done < to_do};
}

std::int64_t Launcher::launch(const JobRequest& request, const Attempts& attempts,
                              std::vector<bool> runs) {
  const Job& job = request.plan.job();
  Launch launch = describe_launch(ranks_);
  launch.runs = std::ranges::count(runs, true);
  options_.remark(fmt::format("{}: {} to do on {}", job.name, count_text(launch.runs, "run"),
                              count_text(world_.size(), "rank")));
  if (const auto shortage = core_shortage(ranks_, job.limits.cores)) {
    options_.remark("warning: " + *shortage);
    launch.oversubscribed = 1;
  }
  const std::int64_t started = monotonic_nanoseconds();
  try {
    const auto [done, fault] = work_off(request, attempts, std::move(runs), launch);
    options_.remark(fmt::format("{}: {} in {}", job.name, count_text(done, "run"),
                                duration_text(seconds_since(started))));
    launch.finished = utc_now();
    Attempts(request.output, job).save();
    if (const auto note = consolidate(request.output, job, launch))
      options_.remark("note: " + *note);
    if (fault)
      throw HostFault(*fault +
                      "\nThe other runs are still to do. Mend the cause, and repeat the command.");
    return done;
  } catch (const StorageError& error) {
    throw StorageError(
        fmt::format("{}\nThe rows saved so far are kept. Mend the cause, and repeat "
                    "the command.",
                    error.what()));
  }
}

Dispatched Launcher::work_off(const JobRequest& request, const Attempts& attempts,
                              std::vector<bool> runs, const Launch& launch) {
  const Plan& plan = request.plan;
  JournalWriter journal(journal_path(request.output), plan.job(), launch);
  BatchLog batches(request.output);
  Backlog backlog = order_backlog(plan, std::move(runs), attempts);
  journal.append(blaming_records(plan, backlog.blamed, attempts));
  Dispatched all{std::ssize(backlog.blamed)};
  for (Stage& stage : backlog.stages) {
    if (stop_.requested()) break;
    const std::int64_t count = std::ranges::count(stage.runs, true);
    if (stage.most_suspects) {
      options_.remark(fmt::format("{}: now {} that a launch did not live to finish",
                                  plan.job().name, count_text(count, "run")));
    }
    const auto [done, fault] =
        dispatch(world_, plan, std::move(stage), journal, batches, stop_, options_.remark);
    all = {all.done + done, fault};
    if (done < count) break;
  }
  batches.remove();
  return all;
}

}  // namespace fairgrid
