#include <fmt/format.h>

#include "algorithms/core/names.hpp"
#include "engine/cli/job_request.hpp"
#include "engine/slurm/batch.hpp"

namespace fairgrid {
namespace {

BatchOptions batch_options(const SubmitOptions& options) {
  BatchOptions batch{.job_file = options.run.jobs[0],
                     .tasks = options.tasks,
                     .time = options.time,
                     .shards = options.shards,
                     .requeues = options.requeues,
                     .launcher = options.launcher,
                     .mpi = options.mpi,
                     .passed_on = SbatchOptions(options.sbatch_arguments)};
  const RunOptions& run = options.run;
  for (const std::string& only : run.only)
    batch.slice_options.push_back("--only " + shell_word(only));
  if (run.count) batch.slice_options.push_back(fmt::format("--count {}", *run.count));
  if (run.retry_failed) batch.run_options.emplace_back("--retry-failed");
  if (run.rerun_stale) batch.run_options.emplace_back("--rerun-stale");
  return batch;
}

Submission submitted(const std::string& script, const Words& arguments) {
  Submission submission = call_sbatch(script, arguments);
  if (!submission.remarks.empty()) remark(submission.remarks);
  if (submission.exit_status != 0 && submission.job_id.empty()) {
    throw InputError(
        fmt::format("sbatch refused the job, which asked for {}", join(arguments, " ")));
  }
  return submission;
}

/// Takes the wish to wait out of the environment, since of an array only the merge may wait.
bool wants_to_wait(const SbatchOptions& passed_on) {
  const char* variable = std::getenv("SBATCH_WAIT");
  const bool is_set = variable != nullptr && variable != std::string_view("0") &&
                      variable != std::string_view("no");
  ::unsetenv("SBATCH_WAIT");
  return is_set || passed_on.value("wait");
}

}  // namespace

int submit_command(const Problems& problems, const SubmitOptions& options) {
  const JobRequest request = std::move(read_requests(problems, options.run).at(0));
  require_usable(request.output, request.plan.job());
  if (options.mpi && options.launcher == "mpirun")
    throw InputError("--mpi names a plugin of srun, and --launcher mpirun uses none");
  const BatchOptions batch = batch_options(options);
  const Allocation allocation = plan_allocation(request.plan, batch);
  for (const std::string& warning : allocation.warnings) remark("warning: " + warning);
  const std::string script = running_script(request, batch, allocation);
  const std::string merge = merging_script(request, batch);
  if (options.dry_run) {
    fmt::print("{}", script);
    if (options.shards)
      remark("Once the array has ended, this script merges its shards:\n\n" + merge);
    return exit_status::done;
  }

  leave_surrounding_job();
  Words arguments = allocation.words();
  // Under --quiet sbatch would keep the job's number to itself.
  std::ranges::move(batch.passed_on.without({"quiet", "wait"}), std::back_inserter(arguments));
  const bool waits = wants_to_wait(batch.passed_on);
  const auto say = [&](const std::string& line) {
    if (!batch.passed_on.value("quiet")) emit({}, line + '\n');
    std::fflush(stdout);
  };
  if (waits && !options.shards) arguments.emplace_back("--wait");
  Submission last = submitted(script, arguments);
  if (last.job_id.empty()) {
    say("Nothing was submitted.");
    return exit_status::done;
  }
  say("Submitted job " + last.job_id);
  if (options.shards) {
    ::unsetenv("SBATCH_ARRAY_INX");
    arguments = merging_arguments(batch, last.job_id);
    if (waits) arguments.emplace_back("--wait");
    last = submitted(merge, arguments);
    say(fmt::format("Submitted job {}, which merges its shards", last.job_id));
  }
  say("The results go to " + request.output.string());
  return last.exit_status;
}

}  // namespace fairgrid
