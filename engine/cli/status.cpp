// `plan`, `status` and `run --check`, which look at an output and change nothing.
#include <fmt/format.h>

#include <algorithm>

#include "engine/cli/job_request.hpp"
#include "engine/launch/provenance.hpp"
#include "engine/launch/stored_tunings.hpp"
#include "io/results/output_lock.hpp"
#include "io/text/columns_of_text.hpp"
#include "io/text/units.hpp"

namespace fairgrid {
namespace {

std::string describe_entry(const Entry& entry) {
  std::string text = entry.algorithm;
  for (const auto& [name, value] : entry.settings) text += ' ' + name + '=' + shown_value(value);
  for (const std::string& word : entry.command)
    text += (text.empty() ? "" : " ") + shell_word(word);
  return text;
}

void print_plan(const JobRequest& request) {
  const Plan& plan = request.plan;
  const Job& job = plan.job();
  require_usable(request.output, job);
  const Inventory inventory(request.output);
  std::vector<std::array<std::int64_t, 2>> runs_and_done(job.entries.size());
  plan.for_each_task([&](Task task) {
    if (!request.selected[plan.run_index(task)]) return;
    auto& [runs, done] = runs_and_done[plan.slots()[task.slot].entry];
    ++runs;
    done += inventory.status(plan.run_key(task)) ? 1 : 0;
  });
  TextRows rows{{"label", "runs", "done", "what it runs"}};
  for (std::size_t entry = 0; entry < job.entries.size(); ++entry) {
    rows.push_back({job.entries[entry].label, count_text(runs_and_done[entry][0]),
                    count_text(runs_and_done[entry][1]), describe_entry(job.entries[entry])});
  }
  const Tally tally(plan, request.selected, inventory);
  fmt::print("{}: {}, seed {}, {} in {}, {}\n\n{}\n{}: {}, {} to do\n", job.name, job.problem,
             job.seed, count_text(plan.instances(), "instance"),
             count_text(std::ssize(plan.cells()), "cell"), count_text(plan.runs(), "run"),
             aligned(rows, "lrrl"), request.output.string(), tally.text(),
             count_text(tally.missing));
  print_tunings(job);
  print_stale(StaleRows(request.output, plan, request.selected));
}

std::string describe_pace(const JournalSummary& journal) {
  const std::int64_t done = journal.rows + std::ssize(journal.trials);
  if (!journal.launch || done == 0) return "";
  const double elapsed = std::max(1.0, seconds_since_utc(journal.launch->started));
  const double rate = static_cast<double>(done) / elapsed;
  return fmt::format(
      "{} in {} on {}; about {} left\n", count_text(done, "run"), duration_text(elapsed),
      count_text(journal.launch->ranks, "rank"),
      duration_text(static_cast<double>(std::max<std::int64_t>(0, journal.launch->runs - done)) /
                    rate));
}

/// A finished retry leaves rows that look as if they still wanted one. But a Slurm job that has
/// stored a launch, and left no retry open, has done its own.
bool has_retried_in_this_job(const std::filesystem::path& output, const Attempts& attempts) {
  return !slurm_job_id().empty() && !attempts.is_retrying() && is_there(output) &&
         std::ranges::count(ResultsFile(output).launches(), slurm_job_id(), &Launch::slurm_job) > 0;
}

/// The line changes whenever a launch gets further: with new rows, or with a new hint of which
/// run takes ranks down.
int print_what_is_left(const JobRequest& request, const RunOptions& options) {
  const Job& job = request.plan.job();
  require_usable(request.output, job);
  const Inventory inventory(request.output);
  const Attempts attempts(request.output, job);
  const Again again{options.retry_failed && !has_retried_in_this_job(request.output, attempts),
                    options.rerun_stale};
  const std::int64_t left =
      std::ranges::count(runs_to_do(request, inventory, attempts, again), true);
  std::int64_t cut_off = 0;
  for (const auto& [run, suspect] : attempts.suspects()) cut_off += suspect.deaths;
  if (!tunings_to_do(request).empty()) {
    const std::size_t trials =
        (is_there(request.output) ? ResultsFile(request.output).trials().size() : 0) +
        (inventory.journal() ? inventory.journal()->trials.size() : 0);
    fmt::print("{}: tuning is still to do, after {} and {}\n", request.output.string(),
               count_text(static_cast<std::int64_t>(trials), "trial"),
               count_text(cut_off, "cut-off attempt"));
    return exit_status::stopped;
  }
  const bool is_unsaved = left == 0 && inventory.journal();
  fmt::print("{}: {} to do{}{}\n", request.output.string(), count_text(left, "run"),
             left > 0 && cut_off > 0 ? ", after " + count_text(cut_off, "cut-off attempt") : "",
             is_unsaved ? ", but the last rows are still in the journal" : "");
  if (left > 0 || is_unsaved) return exit_status::stopped;
  const Tally tally(request.plan, request.selected, inventory);
  return exit_status_of(tally, job);
}

}  // namespace

int check_command(const Problems& problems, const RunOptions& options) {
  int status = exit_status::done;
  for (const JobRequest& request : read_requests(problems, options))
    status = std::max(status, print_what_is_left(request, options));
  return status;
}

int plan_command(const Problems& problems, const RunOptions& options) {
  for (const JobRequest& request : read_requests(problems, options)) print_plan(request);
  return exit_status::done;
}

int status_command(const std::string& file) {
  const std::optional<std::string> holder = lock_holder(file);
  const Inventory inventory(file);
  if (!inventory.job()) {
    if (!holder)
      throw InputError(fmt::format("{}: no such results file, and no readable journal", file));
    fmt::print("{}: running ({}); no rows yet\n", file, *holder);
    return exit_status::done;
  }
  const Plan plan(*inventory.job());
  const Tally tally(plan, {}, inventory);
  std::string state = tally.missing == 0 ? "finished" : "incomplete; repeat the command to go on";
  if (inventory.journal()) state = "dead: its launch was cut off; repeat the command to go on";
  if (holder) state = fmt::format("running ({})", *holder);
  fmt::print("{}: {}\n{}\n{}{}", file, state, tally.text(),
             holder && inventory.journal() ? describe_pace(*inventory.journal()) : "",
             describe_failures(plan, tally, file));
  print_tunings(plan.job());
  print_stale(StaleRows::of_stored_job(file, plan.job()));
  for (const std::string& caveat : plan.job().caveats()) fmt::print("{}\n", caveat);
  return exit_status::done;
}

}  // namespace fairgrid
