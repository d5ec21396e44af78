#include <fmt/format.h>

#include <algorithm>
#include <list>

#include "engine/cli/job_request.hpp"
#include "engine/dispatch/master.hpp"
#include "engine/dispatch/relay.hpp"
#include "engine/signals.hpp"
#include "io/results/output_lock.hpp"
#include "io/text/units.hpp"

namespace fairgrid {
namespace {

int summarise(const JobRequest& request, const Launcher::Result& result) {
  const Tally tally(request.plan, request.selected, result.inventory);
  fmt::print("{}: {}\n{}", request.output.string(), tally.text(),
             describe_failures(request.plan, tally, request.output));
  print_stale(StaleRows::of_stored_job(request.output, request.plan.job(), request.selected));
  if (request.plan.job().is_unchecked()) fmt::print("{}\n", unchecked_warning);
  if (result.stopped_early) fmt::print("Stopped early. Repeat the command to go on.\n");
  std::fflush(stdout);
  if (result.stopped_early) return exit_status::stopped;
  return tally.failed() > 0 ? exit_status::some_failed : exit_status::done;
}

int run_jobs(World& world, const Problems& problems, const RunOptions& options, Stop stop) {
  Launcher launcher(world, {options.retry_failed, options.rerun_stale, remark}, stop);
  // Every job is read, and every output claimed, before any work.
  const std::vector<JobRequest> requests = read_requests(problems, options);
  std::list<OutputLock> locks;
  for (const JobRequest& request : requests) {
    locks.emplace_back(request.output);
    require_usable(request.output, request.plan.job());
  }
  int status = exit_status::done;
  for (const JobRequest& request : requests)
    status = std::max(status, summarise(request, launcher.resume(request)));
  return status;
}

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
  const int status = reporting_errors([&] { return run_jobs(world, problems, options, stop); });
  dismiss_ranks(world);
  return status;
}

}  // namespace fairgrid
