#include <fmt/format.h>

#include "engine/cli/job_request.hpp"
#include "engine/slurm/batch.hpp"

namespace fairgrid {
namespace {

Words run_options(const RunOptions& run) {
  Words words;
  for (const std::string& only : run.only) words.push_back("--only " + shell_word(only));
  if (run.count) words.push_back(fmt::format("--count {}", *run.count));
  if (run.retry_failed) words.emplace_back("--retry-failed");
  if (run.rerun_stale) words.emplace_back("--rerun-stale");
  return words;
}

std::string submitted(const std::string& script, const Words& arguments) {
  const Submission submission = call_sbatch(script, arguments);
  if (!submission.remarks.empty()) remark(submission.remarks);
  if (!submission.accepted) throw InputError("sbatch refused the job");
  return submission.job_id;
}

}  // namespace

int submit_command(const Problems& problems, const SubmitOptions& options) {
  const JobRequest request = std::move(read_requests(problems, options.run).at(0));
  require_usable(request.output, request.plan.job());
  const std::string script =
      running_script(request, {options.run.jobs[0], run_options(options.run), options.tasks,
                               options.time, options.shards, options.requeues, options.launcher});
  const std::string merge = merging_script(request, options.shards.value_or(1));
  if (options.dry_run) {
    fmt::print("{}", script);
    if (options.shards)
      remark("Once the array has ended, this script merges its shards:\n\n" + merge);
    return exit_status::done;
  }

  const std::string id = submitted(script, options.sbatch_arguments);
  fmt::print("Submitted job {}\n", id);
  if (options.shards) {
    // The user's account and partition apply to the merge too; of repeated options the last holds.
    Words arguments = options.sbatch_arguments;
    std::erase_if(arguments, [](const std::string& word) { return word.starts_with("--array="); });
    arguments.insert(arguments.end(), {"--nodes=1", "--ntasks=1", "--dependency=afterany:" + id});
    fmt::print("Submitted job {}, which merges its shards\n", submitted(merge, arguments));
  }
  fmt::print("The results go to {}\n", request.output.string());
  return exit_status::done;
}

}  // namespace fairgrid
