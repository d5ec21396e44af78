#include <fmt/core.h>

#include <algorithm>
#include <list>

#include "engine/cli/job_request.hpp"
#include "engine/dispatch/master.hpp"
#include "engine/dispatch/relay.hpp"
#include "engine/provenance.hpp"
#include "engine/signals.hpp"
#include "io/results/output_lock.hpp"
#include "io/text/units.hpp"

namespace fairgrid {
namespace {

/// The master's part of one launch.
class Launcher {
 public:
  Launcher(World& world, const RunOptions& options, Stop stop)
      : world_(world), options_(options), stop_(stop), ranks_(greet_ranks(world)) {}

  int run_all(const Problems& problems) {
    // Every job is read, and every output claimed, before any work.
    const std::vector<JobRequest> requests = read_requests(problems, options_);
    std::list<OutputLock> locks;
    for (const JobRequest& request : requests) {
      locks.emplace_back(request.output);
      require_usable(request.output, request.plan.job());
    }
    int status = exit_status::done;
    for (const JobRequest& request : requests) status = std::max(status, run_job(request));
    return status;
  }

 private:
  int run_job(const JobRequest& request) {
    const Job& job = request.plan.job();
    if (exists(journal_path(request.output))) {
      remark(fmt::format("{}: recovering the rows of a launch that was cut off", job.name));
      if (const auto note = consolidate(request.output, job)) remark("note: " + *note);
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
    return summarise(request, Tally(request.plan, request.selected, *inventory), done < to_do);
  }

  [[nodiscard]] std::vector<bool> runs_to_do(const JobRequest& request,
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

  std::int64_t launch(const JobRequest& request, std::vector<bool> runs, std::int64_t to_do) {
    const Job& job = request.plan.job();
    remark(fmt::format("{}: {} to do on {}", job.name, count_text(to_do, "run"),
                       count_text(world_.size(), "rank")));
    Launch launch = describe_launch(ranks_);
    launch.runs = to_do;
    const std::int64_t started = monotonic_nanoseconds();
    try {
      std::optional<JournalWriter> journal(std::in_place, journal_path(request.output), job,
                                           launch);
      const std::int64_t done = dispatch(world_, request.plan, std::move(runs), *journal, stop_);
      remark(fmt::format("{}: {} in {}", job.name, count_text(done, "run"),
                         duration_text(seconds_since(started))));
      journal.reset();
      launch.finished = utc_now();
      if (const auto note = consolidate(request.output, job, launch)) remark("note: " + *note);
      return done;
    } catch (const StorageError& error) {
      throw StorageError(
          fmt::format("{}\nThe rows saved so far are kept. Mend the cause, and repeat "
                      "the command.",
                      error.what()));
    }
  }

  static int summarise(const JobRequest& request, const Tally& tally, bool stopped) {
    fmt::print("{}: {}\n{}", request.output.string(), tally.text(),
               describe_failures(request.plan, tally, request.output));
    print_stale(StaleRows::of_stored_job(request.output, request.plan.job(), request.selected));
    if (stopped) fmt::print("Stopped early. Repeat the command to go on.\n");
    std::fflush(stdout);
    if (stopped) return exit_status::stopped;
    return tally.failed() > 0 ? exit_status::some_failed : exit_status::done;
  }

  World& world_;
  const RunOptions& options_;
  Stop stop_;
  std::vector<std::string> ranks_;
};

}  // namespace

int run_command(const Problems& problems, const RunOptions& options) {
  const bool is_master = launcher_rank().value_or(0) == 0;
  if (is_master && options.stop_after) set_stop_alarm(parse_duration(*options.stop_after));
  const Stop stop = catch_stop_signals();
  std::signal(SIGPIPE, SIG_IGN);  // A closed log must not end the job.
  World world;
  if (world.rank() != 0) {
    const int status = reporting_errors([&] {
      serve_master(world, stop);
      return exit_status::done;
    });
    if (status != exit_status::done) world.abort(status);
    return status;
  }
  const int status =
      reporting_errors([&] { return Launcher(world, options, stop).run_all(problems); });
  dismiss_ranks(world);
  return status;
}

}  // namespace fairgrid
