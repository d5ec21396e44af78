#include "engine/cli/job_request.hpp"

#include <fmt/format.h>

#include <numeric>

#include "algorithms/core/names.hpp"
#include "engine/analysis/table_keys.hpp"
#include "engine/analysis/tuning_report.hpp"
#include "engine/launch/revision.hpp"
#include "engine/launch/stored_tunings.hpp"
#include "io/job/job_file.hpp"
#include "io/text/units.hpp"

namespace fairgrid {
namespace {

constexpr std::size_t failures_shown = 5;

std::filesystem::path default_output(const Job& job, const Slice& slice) {
  const std::string shard =
      slice.shard ? fmt::format(".shard-{}-of-{}", slice.shard->index, slice.shard->count) : "";
  return std::filesystem::path("results") / (job.name + shard + ".h5");
}

}  // namespace

std::vector<JobRequest> read_requests(const Problems& problems, const RunOptions& options) {
  if (options.output && options.jobs.size() > 1) {
    throw InputError("-o names the output of one job; with several, each goes to results/NAME.h5");
  }
  Slice slice{options.only, options.count};
  if (options.shard) slice.shard = parse_shard(*options.shard);
  std::vector<JobRequest> requests;
  for (const std::string& path : options.jobs) {
    JobFile file = read_job_file(path, problems, validate_table_key);
    if (options.check) file.notes.clear();
    for (const std::string& note : file.notes) remark("note: " + note);
    const std::filesystem::path output =
        options.output.value_or(default_output(file.plan.job(), slice));
    for (const JobRequest& earlier : requests) {
      if (earlier.output == output) {
        throw InputError(fmt::format("two jobs would write {}; rename one", output.string()));
      }
    }
    if (std::error_code unreadable; !output.has_filename() || is_directory(output, unreadable)) {
      throw InputError(
          fmt::format("the output '{}' must be a file, not a folder", output.string()));
    }
    std::vector<bool> selected = select_runs(file.plan, slice);
    requests.push_back(
        {keeping_stored_keys(std::move(file.plan), output), output, std::move(selected)});
    take_up_tunings(requests.back(), {options.retry_failed, options.rerun_stale});
    if (slice.shard && !options.check && !tunings_to_do(requests.back()).empty())
      remark("note: each shard does all of the tuning; one launch on all ranks would share it");
  }
  return requests;
}

Tally::Tally(const Plan& plan, const std::vector<bool>& selected, const Inventory& inventory) {
  plan.for_each_task([&](Task task) {
    if (!selected.empty() && !selected[plan.run_index(task)]) return;
    const std::optional<Status> status = inventory.status(plan.run_key(task));
    ++(status ? by_status[static_cast<int>(*status)] : missing);
    if (status && is_failure(*status) && failures.size() < failures_shown) failures.push_back(task);
  });
}

std::int64_t Tally::done() const { return std::reduce(by_status.begin(), by_status.end()); }

std::int64_t Tally::failed() const {
  return std::reduce(by_status.begin() + static_cast<int>(Status::crash), by_status.end());
}

std::string Tally::text() const {
  std::vector<std::string> parts;
  for (int status = 0; status < status_count; ++status) {
    if (by_status[status] == 0) continue;
    parts.push_back(fmt::format("{} {}", count_text(by_status[status]),
                                status_name(static_cast<Status>(status))));
  }
  return fmt::format("{} of {} done{}", count_text(done()), count_text(done() + missing, "run"),
                     parts.empty() ? "" : fmt::format(" ({})", join(parts, ", ")));
}

int exit_status_of(const Tally& tally, const Job& job) {
  const auto has_failed = [](const Tuning& tuning) { return !tuning.state.failure.empty(); };
  return tally.failed() > 0 || std::ranges::any_of(job.tunings, has_failed)
             ? exit_status::some_failed
             : exit_status::done;
}

void print_tunings(const Job& job) {
  for (const Tuning& tuning : job.tunings) fmt::print("{}\n", one_line(tuning_sentence(tuning)));
}

void print_stale(const StaleRows& stale) {
  if (const std::string text = stale.text(); !text.empty()) fmt::print("{}\n", text);
}

std::string describe_failures(const Plan& plan, const Tally& tally,
                              const std::filesystem::path& output) {
  if (tally.failures.empty()) return "";
  std::map<Key, Outcome> found;
  for (const Task task : tally.failures) found[plan.run_key(task)];
  for_each_stored_outcome(output, Detail::figures, [&](const Outcome& outcome) {
    if (found.contains(outcome.run)) found[outcome.run] = outcome;
  });
  std::string text;
  for (const Task task : tally.failures) {
    const Outcome& outcome = found[plan.run_key(task)];
    text +=
        fmt::format("  {}: {}: {}\n    {} replay {} {}\n", status_name(outcome.status),
                    describe_run(plan, task), outcome.message, shell_word(program_invocation_name),
                    shell_word(output.string()), hex_text(plan.run_key(task)));
  }
  const std::int64_t more = tally.failed() - std::ssize(tally.failures);
  if (more > 0) text += fmt::format("  and {} more\n", count_text(more));
  return text;
}

}  // namespace fairgrid
