#include "engine/launch/revision.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <unordered_map>

#include "engine/launch/provenance.hpp"
#include "engine/sandbox/sandbox.hpp"
#include "io/results/staleness.hpp"
#include "io/text/units.hpp"

namespace fairgrid {
namespace {

Key hash_without_metrics(Entry entry) {
  entry.keyed_metrics.emplace();
  return entry_hash(entry);
}

std::unordered_map<Key, Task> rows_to_revise(const JobRequest& request, const ResultsFile& file,
                                             bool rechecks) {
  const Plan& plan = request.plan;
  const KeyMap numbers = run_numbers(plan);
  std::unordered_map<Key, Task> tasks;
  file.for_each_outcome(ResultsFile::Rows::all, Detail::figures, [&](const Outcome& row) {
    const std::uint64_t number = numbers.get(row.run);
    if (number == 0 || !request.selected[number - 1] || !row.origin) return;
    const Entry& entry = plan.entry_of_run(number - 1);
    if (entry.has_own_process() &&
        (rechecks || has_changed(row, entry, ProgramPart::Role::reading)))
      tasks[row.run];
  });
  if (tasks.empty()) return tasks;
  plan.for_each_task([&](Task task) {
    if (const auto found = tasks.find(plan.run_key(task)); found != tasks.end())
      found->second = task;
  });
  return tasks;
}

/// Empty if it cannot be revised. A check or a parser may hang or crash, so a sandbox does it.
std::string revised_record(Sandbox& sandbox, Task task, const Outcome& row, bool rechecks,
                           Stop stop) {
  std::string stored;
  append_record(stored, row);
  sandbox.start({task}, "", stored, rechecks);
  BatchNews news;
  while (sandbox.is_busy() && !stop.requested()) {
    sandbox.wait(std::chrono::milliseconds(20));
    sandbox.collect(news);
  }
  if (news.records.empty()) return "";
  const RecordHead head = read_head(ByteReader(news.records).counted_text());
  return head.run == row.run && head.wall_seconds == row.wall_seconds ? news.records : "";
}

}  // namespace

Plan keeping_stored_keys(Plan plan, const std::filesystem::path& output) {
  if (!plan.job().starts_processes()) return plan;
  std::vector<Job> jobs;
  try {
    jobs = stored_jobs(output);
  } catch (const InputError&) {
    return plan;  // There is none; or else the fault is told when it is opened for use.
  }
  // The latest job comes first.
  std::multimap<Key, Entry> stored;
  std::ranges::reverse(jobs);
  for (const Job& job : jobs) {
    for (const Entry& entry : job.entries) {
      if (entry.has_own_process()) stored.emplace(hash_without_metrics(entry), entry);
    }
  }
  Job job = plan.job();
  std::map<Key, int> alike;
  for (const Entry& entry : job.entries) ++alike[hash_without_metrics(entry)];
  bool has_changed_keys = false;
  for (Entry& entry : job.entries) {
    const Key hash = hash_without_metrics(entry);
    const auto earlier = stored.lower_bound(hash);
    if (earlier == stored.end() || earlier->first != hash || alike[hash] > 1 ||
        entry_hash(earlier->second) == entry_hash(entry))
      continue;
    entry.keyed_metrics = earlier->second.keyed_metrics.value_or(earlier->second.metrics);
    has_changed_keys = true;
  }
  return has_changed_keys ? Plan(std::move(job)) : plan;
}

void revise_rows(const JobRequest& request, bool rechecks, Launch launch, Stop stop,
                 const Remark& remark) {
  const Job& job = request.plan.job();
  if (!job.starts_processes() || !is_there(request.output)) return;
  std::int64_t revised = 0;
  std::int64_t left = 0;
  {
    const ResultsFile file(request.output);
    const std::unordered_map<Key, Task> tasks = rows_to_revise(request, file, rechecks);
    if (tasks.empty()) return;
    std::optional<JournalWriter> journal;
    Sandbox sandbox(request.plan);
    file.for_each_outcome(ResultsFile::Rows::all, Detail::everything, [&](const Outcome& row) {
      const auto task = tasks.find(row.run);
      if (task == tasks.end() || stop.requested()) return;
      const std::string record = revised_record(sandbox, task->second, row, rechecks, stop);
      ++(record.empty() ? left : revised);
      if (record.empty()) return;
      if (!journal) journal.emplace(journal_path(request.output), job, launch);
      journal->append(record);
      journal->sync_if_due();
    });
  }
  if (revised > 0) {
    launch.finished = utc_now();
    consolidate(request.output, job, launch);
    remark(fmt::format("{}: {} {} again, with no new run", job.name, count_text(revised, "row"),
                       rechecks ? "checked" : "read"));
  }
  if (left > 0 && !stop.requested()) {
    remark(fmt::format(
        "{}: {} cannot be {} again, since a log was clipped or a file is gone; logs = \"full\" "
        "keeps the logs of later runs whole",
        job.name, count_text(left, "row"), rechecks ? "checked" : "read"));
  }
}

}  // namespace fairgrid
