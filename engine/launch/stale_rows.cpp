#include "engine/launch/stale_rows.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "algorithms/core/names.hpp"
#include "io/job/job_folder.hpp"
#include "io/job/program.hpp"
#include "io/results/archive.hpp"
#include "io/results/staleness.hpp"
#include "io/text/units.hpp"

namespace fairgrid {
namespace {

/// Spares a job of millions of built-in runs the look at each row.
bool may_have_stale_rows(const std::filesystem::path& output, const Limits& limits) {
  if (is_there(journal_path(output))) return true;
  return is_there(output) &&
         std::ranges::any_of(ResultsFile(output).origins(), [&](const Origin& origin) {
           return origin.limits != limits || !origin.program.empty();
         });
}

}  // namespace

StaleRows::StaleRows(const std::filesystem::path& output, const Plan& plan,
                     const std::vector<bool>& selected) {
  if (!may_have_stale_rows(output, plan.job().limits)) return;
  KeyMap numbers = run_numbers(plan);
  stale_.resize(plan.runs());
  const auto judge_row = [&](const Outcome& row) {
    const std::uint64_t number = numbers.get(row.run);
    if (number == 0 || number > stale_.size() || (!selected.empty() && !selected[number - 1]))
      return;
    numbers.set(row.run, UINT64_MAX);
    const Entry& entry = plan.entry_of_run(number - 1);
    if (const auto cause = stale_cause(row, entry, plan.job().limits)) {
      stale_[number - 1] = true;
      ++causes_[*cause][entry.label];
      has_new_check_ = has_new_check_ || has_changed(row, entry, ProgramPart::Role::checking);
      has_new_reading_ = has_new_reading_ || has_changed(row, entry, ProgramPart::Role::reading);
    }
  };
  // Only the first row of each run is judged, and the journal's is the newer.
  read_journal_of(output, judge_row);
  if (is_there(output)) {
    ResultsFile(output).for_each_outcome(ResultsFile::Rows::all, Detail::figures, judge_row);
  }
}

StaleRows StaleRows::of_stored_job(const std::filesystem::path& output, const Job& job,
                                   const std::vector<bool>& selected) {
  Job today = job;
  const bool has_programs =
      std::ranges::any_of(job.entries, [](const Entry& entry) { return !entry.program.empty(); });
  if (has_programs) {
    const std::filesystem::path folder = find_job_folder(job, output);
    // Away from where the job ran, a file such as /usr/bin/python3 is not the one that it used.
    const bool is_at_home = folder == job.directory && is_there(folder);
    Fingerprinter fingerprinter(folder);
    for (Entry& entry : today.entries) {
      for (ProgramPart& part : entry.program) {
        if (!is_at_home && part.path.starts_with('/')) continue;
        ProgramPart now = part;
        fingerprinter.refresh(now);
        if (now.value != absent_part) part = now;
      }
    }
  }
  return {output, Plan(std::move(today)), selected};
}

std::string StaleRows::text() const {
  constexpr std::size_t most_shown = 5;
  std::int64_t total = 0;
  std::vector<std::string> parts;
  for (const auto& [cause, labels] : causes_) {
    std::int64_t count = 0;
    std::vector<std::string> names;
    for (const auto& [label, rows] : labels) {
      count += rows;
      if (names.size() <= most_shown) names.push_back(names.size() < most_shown ? label : "others");
    }
    total += count;
    if (parts.size() == most_shown) parts.emplace_back("and more");
    if (parts.size() > most_shown) continue;
    parts.push_back(fmt::format("{} of {}, since {}", count_text(count), join(names, ", "), cause));
  }
  if (total == 0) return "";
  return fmt::format(
      "{} {} stale: {}. 'fairgrid run --rerun-stale' does {} again.{}{}", count_text(total, "row"),
      total == 1 ? "is" : "are", join(parts, "; "), total == 1 ? "it" : "them",
      has_new_reading_ ? " Where a log is whole, 'fairgrid run' alone reads it again." : "",
      has_new_check_ ? " For a changed check, --recheck is enough." : "");
}

}  // namespace fairgrid
