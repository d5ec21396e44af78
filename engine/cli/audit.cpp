// `merge`, `verify`, `replay` and `log`, which work from stored rows.
#include <fmt/format.h>

#include "engine/cli/job_request.hpp"
#include "engine/launch/verify.hpp"
#include "engine/sandbox/runner.hpp"
#include "io/render/times.hpp"
#include "io/results/merge.hpp"
#include "io/results/output_lock.hpp"
#include "io/text/json.hpp"
#include "io/text/units.hpp"

namespace fairgrid {
namespace {

constexpr int causes_shown = 20;

std::string describe_outcome(const Outcome& outcome) {
  if (outcome.conclusion != Conclusion::none) {
    return fmt::format("{}, verdict {}, {}", status_name(outcome.status),
                       conclusion_name(outcome.conclusion), time_text(outcome.wall_seconds));
  }
  return fmt::format("{}, objective {}, bound {}{}, {}{}", status_name(outcome.status),
                     json_number(outcome.objective), json_number(outcome.bound),
                     outcome.optimal ? ", optimal" : "", time_text(outcome.wall_seconds),
                     outcome.message.empty() ? "" : ": " + outcome.message);
}

std::pair<Job, Task> find_run(const std::vector<Job>& jobs, const std::string& digits) {
  for (std::size_t age = 1; age <= jobs.size(); ++age) {
    const Job& job = jobs[jobs.size() - age];
    const Plan plan(job);
    std::vector<Task> matches;
    plan.for_each_task([&](Task task) {
      if (matches.size() < 2 && hex_text(plan.run_key(task)).starts_with(digits))
        matches.push_back(task);
    });
    if (matches.size() > 1) throw InputError(fmt::format("several runs start with '{}'", digits));
    if (!matches.empty()) return {job, matches[0]};
  }
  throw InputError(fmt::format("there is no run '{}'; give a value of the column 'run'", digits));
}

std::optional<Outcome> stored_outcome(const std::string& file, Key run) {
  std::optional<Outcome> stored;
  for_each_stored_outcome(file, Detail::everything, [&](const Outcome& outcome) {
    if (outcome.run == run) stored = outcome;
  });
  return stored;
}

std::string with_line_end(const std::string& text) {
  return text.empty() || text.ends_with('\n') ? text : text + '\n';
}

}  // namespace

int merge_command(const std::string& output, const Words& parts) {
  const OutputLock lock(output);
  const MergeSummary summary = merge_results(output, {parts.begin(), parts.end()});
  fmt::print("{}: {} of {}, from {}\n", output, count_text(summary.rows),
             count_text(summary.planned, "run"), count_text(std::ssize(parts), "file"));
  return exit_status::done;
}

int verify_command(const Problems& problems, const StoredOptions& options) {
  const ResultsFile file(options.file);
  const Verification found = verify_results(file, problems, options.job_folder);
  for (const std::string& complaint : found.complaints) fmt::print("{}\n", complaint);
  std::int64_t unchecked = 0;
  for (int shown = 0; const auto& [cause, rows] : found.unchecked) {
    unchecked += rows;
    if (++shown <= causes_shown)
      fmt::print("{} cannot be checked: {}\n", count_text(rows, "row"), cause);
  }
  if (unchecked > 0 && !found.an_instance_changed && file.job().caveats().empty())
    fmt::print("If the job's files have moved, say where with --job-folder.\n");
  if (found.strays > 0)
    fmt::print("{} belong to no run of the job\n", count_text(found.strays, "row"));
  fmt::print("{}: {} of {} checked, {} wrong{}\n", options.file, count_text(found.checked),
             count_text(found.rows, "row"), count_text(found.wrong + found.strays),
             unchecked > 0 ? fmt::format("; {} could not be checked", count_text(unchecked)) : "");
  if (found.wrong + found.strays > 0 || found.an_instance_changed) return exit_status::some_failed;
  return unchecked > 0 ? exit_status::bad_input : exit_status::done;
}

int log_command(const StoredOptions& options) {
  auto [job, task] = find_run(stored_jobs(options.file), options.run);
  const Plan plan(std::move(job));
  const std::optional<Outcome> stored = stored_outcome(options.file, plan.run_key(task));
  if (!stored) throw InputError(fmt::format("{} has not run yet", describe_run(plan, task)));
  remark(fmt::format("run {}: {}: {}", hex_text(stored->run), describe_run(plan, task),
                     status_name(stored->status)));
  if (stored->log.empty()) {
    remark(!plan.entry(task).has_own_process() ? "It has no log, since it is no command."
           : stored->origin                    ? "It printed nothing."
                                               : "It has no log, since its row is of format 1.");
  }
  if (!stored->log.output.empty())
    emit({}, "--- standard output ---\n" + with_line_end(stored->log.output));
  if (!stored->log.errors.empty())
    emit({}, "--- standard error ---\n" + with_line_end(stored->log.errors));
  return exit_status::done;
}

int replay_command(const Problems& problems, const StoredOptions& options) {
  auto [job, task] = find_run(stored_jobs(options.file), options.run);
  if (options.no_time_limit) job.limits.seconds = job.limits.cpu_seconds = std::nullopt;
  const Plan plan(relocated(std::move(job), options.file, options.job_folder));
  const Key key = plan.run_key(task);
  const std::optional<Outcome> stored = stored_outcome(options.file, key);
  fmt::print("run {}: {}\nstored:   {}\n", hex_text(key), describe_run(plan, task),
             stored ? describe_outcome(*stored) : "not run yet");
  std::fflush(stdout);

  RunUnderWay under_way;
  Runner runner(problems, plan, under_way, true);
  runner.prepare_instance(task);
  const Outcome again = runner.run(task);
  const bool mid_line = !again.log.output.empty() && !again.log.output.ends_with('\n');
  fmt::print("{}replayed: {}\n", mid_line ? "\n" : "", describe_outcome(again));
  const bool comparable = stored && stored->status == Status::ok && again.status == Status::ok;
  // A solver's own output may differ from run to run, as in its times.
  const bool is_unread = again.solution_text && !again.solution_text->is_json;
  const bool differs =
      comparable && (stored->conclusion != again.conclusion ||
                     if_present(stored->objective) != if_present(again.objective) ||
                     (!is_unread && !stored->has_same_solution(again)));
  if (comparable)
    fmt::print("The {} {}.\n", is_unread ? "result" : "solution",
               differs ? "differs" : "is the same");
  return is_failure(again.status) || differs ? exit_status::some_failed : exit_status::done;
}

}  // namespace fairgrid
