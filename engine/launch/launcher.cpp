#include "engine/launch/launcher.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/launch/core_shortage.hpp"
#include "engine/launch/provenance.hpp"
#include "engine/launch/revision.hpp"
#include "engine/launch/stored_tunings.hpp"
#include "engine/process/signals.hpp"
#include "engine/sandbox/channel.hpp"
#include "engine/tuning/trial_foreman.hpp"
#include "io/job/tune/tuning.hpp"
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
    row.message = attempts.suspects().at(row.run).blame();
    append_record(records, row);
  }
  return records;
}

}  // namespace

Launcher::Launcher(World& world, Options options, Stop stop)
    : world_(world), options_(std::move(options)), stop_(stop), ranks_(greet_ranks(world)) {}

Launcher::Result Launcher::resume(JobRequest& request) {
  const Job& job = request.plan.job();
  Attempts attempts(request.output, job);
  attempts.set_retrying(options_.again.failed);
  attempts.save();
  if (exists(journal_path(request.output))) {
    options_.remark(fmt::format("{}: recovering the rows of a launch that was cut off", job.name));
    if (const auto note = consolidate(request.output, job)) options_.remark("note: " + *note);
  }
  if (!tunings_to_do(request).empty() && !stop_.requested()) tune(request, attempts);
  revise_rows(request, options_.again.checks, describe_launch(ranks_), stop_, options_.remark);
  std::optional<Inventory> inventory(request.output);
  std::vector<bool> runs = runs_to_do(request, *inventory, attempts, options_.again);
  const std::int64_t to_do = std::ranges::count(runs, true);
  std::int64_t done = 0;
  if (to_do > 0 && !stop_.requested()) {
    inventory.reset();
    options_.remark(fmt::format("{}: {} to do on {}", job.name, count_text(to_do, "run"),
                                count_text(world_.size(), "rank")));
    done = launch(request.output, job, to_do, [&](JournalWriter& journal, BatchLog& batches) {
      return work_off(request.plan, attempts, std::move(runs), journal, batches);
    });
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
  return {std::move(*inventory), done < to_do || !tunings_to_do(request).empty()};
}

void Launcher::tune(JobRequest& request, const Attempts& attempts) {
  Job job = request.plan.job();
  std::vector<Trial> stored;
  if (is_there(request.output)) stored = ResultsFile(request.output).trials();
  if (options_.again.failed)
    std::erase_if(stored, [](const Trial& trial) { return trial.has_failed(); });
  std::list<Tuner> tuners;
  std::int64_t runs = 0;
  for (const std::size_t place : tunings_to_do(request)) {
    const Tuning& tuning = tuners.emplace_back(request.plan, job.tunings[place], stored).tuning();
    options_.remark(fmt::format("{}: tuning {} on {}", job.name, tuning.entry.label,
                                count_text(world_.size(), "rank")));
    runs += tuning.runs_left();
  }
  launch(request.output, job, runs, [&](JournalWriter& journal, BatchLog& batches) {
    TrialForeman foreman(job, tuners, attempts, journal, batches);
    std::optional<std::string> fault =
        lead_ranks(world_, request.plan, foreman, stop_, options_.remark);
    // After a signal, the last trials are not believed, nor is what rests on them.
    for (const std::size_t place :
         foreman.is_done() ? std::vector<std::size_t>() : tunings_to_do(request))
      job.tunings[place].state.is_finished = false;
    enter_winners(job);
    return Dispatched{foreman.done(), std::move(fault)};
  });
  request.plan = Plan(std::move(job));
}

std::int64_t Launcher::launch(const std::filesystem::path& output, const Job& job,
                              std::int64_t runs, const Work& work) {
  Launch launch = describe_launch(ranks_);
  launch.runs = runs;
  if (const auto shortage = core_shortage(ranks_, job.limits.cores)) {
    options_.remark("warning: " + *shortage);
    launch.oversubscribed = 1;
  }
  const std::int64_t started = monotonic_nanoseconds();
  try {
    const auto [done, fault] = [&] {
      JournalWriter journal(journal_path(output), job, launch);
      BatchLog batches(output);
      return work(journal, batches);
    }();
    options_.remark(fmt::format("{}: {} in {}", job.name, count_text(done, "run"),
                                duration_text(seconds_since(started))));
    launch.finished = utc_now();
    Attempts(output, job).save();
    if (const auto note = consolidate(output, job, launch)) options_.remark("note: " + *note);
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

Dispatched Launcher::work_off(const Plan& plan, const Attempts& attempts, std::vector<bool> runs,
                              JournalWriter& journal, BatchLog& batches) {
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
  return all;
}

}  // namespace fairgrid
