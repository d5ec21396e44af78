#include "io/results/contents.hpp"

#include <algorithm>

#include "io/results/results_file.hpp"
#include "io/results/run_order.hpp"
#include "io/results/staleness.hpp"

namespace fairgrid {

namespace {

/// Whether one is the other, read or checked again.
bool are_of_one_start(const Outcome& one, const Outcome& other) {
  return one.origin && !one.origin->program.empty() && one.wall_seconds > 0 &&
         one.wall_seconds == other.wall_seconds && one.cpu_seconds == other.cpu_seconds &&
         one.host == other.host;
}

}  // namespace

const Plan& Contents::plan() {
  if (!plan_) run_numbers_ = run_numbers(plan_.emplace(current_job_()));
  return *plan_;
}

bool Contents::is_stale(const Outcome& outcome) {
  const Plan& current = plan();
  const std::uint64_t number = run_numbers_.get(outcome.run);
  return number != 0 &&
         stale_cause(outcome, current.entry_of_run(number - 1), current.job().limits);
}

bool Contents::replaces(const Outcome& later, const Outcome& earlier) {
  if (made_differently(later, earlier) && (is_stale(later) || is_stale(earlier)))
    return is_stale(earlier) && !(is_stale(later) && outcomes.is_superseded(later));
  const Job& job = plan().job();
  const RunOrder order(job);
  const auto standing = [&](const Outcome& row) {
    return Standing::of(order.within_limit(figures_of(row), row.trace));
  };
  if (const int sign = order.compare(standing(later), standing(earlier)).at(Depth::proof);
      sign != 0)
    return sign > 0;
  if (later.status != earlier.status && !is_failure(later.status))
    return later.status < earlier.status;
  return !outcomes.is_superseded(later);
}

bool Contents::add(const Outcome& outcome) {
  if (outcomes.find(outcome.run, kept_)) {
    const bool is_copy = row_identity(outcome) == row_identity(kept_);
    const bool wins = are_of_one_start(outcome, kept_) ? !is_stale(outcome) || is_stale(kept_)
                                                       : !is_copy && replaces(outcome, kept_);
    if (!is_copy) outcomes.put_superseded(wins ? kept_ : outcome);
    if (!wins) return false;
  }
  outcomes.put(outcome);
  return true;
}

void Contents::add_launch(const Launch& launch) {
  const auto known = std::ranges::find(launches, launch.id, &Launch::id);
  if (known == launches.end()) {
    launches.push_back(launch);
  } else if (known->finished.empty()) {
    *known = launch;
  }
}

std::optional<JournalSummary> Contents::add_output(const std::filesystem::path& output,
                                                   Detail detail, const OutcomeVisitor& take) {
  using enum ResultsFile::Rows;
  if (is_there(output)) {
    const ResultsFile file(output);
    jobs.insert(jobs.end(), file.jobs().begin(), file.jobs().end());
    for (const Launch& launch : file.launches()) add_launch(launch);
    std::ranges::move(file.trials(), std::back_inserter(trials));
    outcomes.reserve(file.rows(all));
    file.for_each_outcome(superseded, detail,
                          [&](const Outcome& outcome) { outcomes.put_superseded(outcome); });
    file.for_each_outcome(all, detail, take);
  }
  std::optional<JournalSummary> journal = read_journal_of(output, take);
  if (journal) std::ranges::copy(journal->trials, std::back_inserter(trials));
  if (journal && journal->job) {
    jobs.push_back(*journal->job);
    add_launch(*journal->launch);
  }
  return journal;
}

}  // namespace fairgrid
