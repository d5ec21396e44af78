#include "io/results/merge.hpp"

#include <fmt/format.h>

#include <cmath>

#include "io/results/archive.hpp"
#include "io/results/contents.hpp"
#include "io/results/results_writer.hpp"
#include "io/results/staleness.hpp"
#include "io/text/units.hpp"

namespace fairgrid {
namespace {

namespace fs = std::filesystem;

bool same_answer(const Outcome& one, const Outcome& other) {
  return if_present(one.objective) == if_present(other.objective) &&
         if_present(one.bound) == if_present(other.bound) && one.solution == other.solution;
}

/// A finished run beats a timeout, a timeout a failure, and a better timeout a worse one.
bool is_preferred(const Outcome& one, const Outcome& other, Sense sense) {
  if (one.status != Status::timeout || other.status != Status::timeout)
    return one.status < other.status;
  if (std::isnan(other.objective)) return true;
  return sense == Sense::minimise ? one.objective < other.objective
                                  : one.objective > other.objective;
}

std::string latest_start(const fs::path& part) {
  const auto journal = read_journal_of(part, [](const Outcome&) {});
  if (journal && journal->launch) return journal->launch->started;
  const ResultsFile file(part);
  std::string latest;
  for (const Launch& launch : file.launches()) latest = std::max(latest, launch.started);
  return latest;
}

/// The parts' common job, with the limits and programs of the one that was launched last.
Plan common_plan(const std::vector<fs::path>& parts) {
  Plan plan(stored_jobs(parts.at(0)).back());
  const Key fingerprint = plan.fingerprint();
  std::string latest;
  for (const fs::path& part : parts) {
    Plan other(stored_jobs(part).back());
    require_problem(part, other.job(), plan.job());
    if (other.fingerprint() != fingerprint) {
      throw InputError(
          fmt::format("{} and {} conflict: their jobs differ in seed, instances or "
                      "algorithms; run the same job file on each first",
                      parts[0].string(), part.string()));
    }
    if (std::string started = latest_start(part); started > latest) {
      latest = std::move(started);
      plan = std::move(other);
    }
  }
  return plan;
}

class Merger {
 public:
  Merger(const Plan& plan, OutcomeStore& outcomes) : plan_(plan), outcomes_(outcomes) {}

  /// `part` counts from 1, and is 0 for what the output held before.
  void add(const Outcome& outcome, const fs::path& source, std::size_t part) {
    const bool known = outcomes_.find(outcome.run, kept_);
    const bool differ = known && made_differently(outcome, kept_);
    if (known) refuse_conflict(outcome, source, part, differ);
    bool wins = !known || is_preferred(outcome, kept_, plan_.job().sense);
    if (differ && is_stale(outcome) != is_stale(kept_)) wins = is_stale(kept_);
    if (differ) outcomes_.put_superseded(wins ? kept_ : outcome);
    if (!wins) return;
    outcomes_.put(outcome);
    if (part > 0 && outcome.origin && !outcome.origin->program.empty())
      part_of_.set(outcome.run, part);
  }

 private:
  /// A row that was done again may replace the output's, or its own part's. Two parts must agree.
  void refuse_conflict(const Outcome& outcome, const fs::path& source, std::size_t part,
                       bool differ) {
    if (kept_.status != Status::ok || outcome.status != Status::ok || same_answer(kept_, outcome))
      return;
    const std::uint64_t earlier = part_of_.get(outcome.run);
    if (differ && is_stale(outcome) != is_stale(kept_) && (earlier == 0 || earlier == part)) return;
    throw InputError(fmt::format(
        "{} conflicts with an earlier file: run {} has another answer (objective {} against {}){}",
        source.string(), hex_text(outcome.run), outcome.objective, kept_.objective,
        differ ? "; one of the two is stale, and 'fairgrid run --rerun-stale' does it again" : ""));
  }

  bool is_stale(const Outcome& outcome) {
    if (!entries_) entries_ = run_numbers(plan_);
    const std::uint64_t number = entries_->get(outcome.run);
    return number != 0 &&
           stale_cause(outcome, plan_.entry_of_run(number - 1), plan_.job().limits).has_value();
  }

  const Plan& plan_;
  OutcomeStore& outcomes_;
  Outcome kept_;
  KeyMap part_of_;
  std::optional<KeyMap> entries_;
};

}  // namespace

MergeSummary merge_results(const fs::path& output, const std::vector<fs::path>& parts) {
  const Plan plan = common_plan(parts);
  require_usable(output, plan.job());
  if (is_there(journal_path(output))) consolidate(output, plan.job());

  Contents contents{.outcomes = OutcomeStore(folder_of(output))};
  Merger merger(plan, contents.outcomes);
  for (std::size_t part = 0; part <= parts.size(); ++part) {
    const fs::path& source = part == 0 ? output : parts[part - 1];
    contents.add_output(source, [&](const Outcome& outcome) { merger.add(outcome, source, part); });
  }
  contents.jobs.push_back(plan.job());
  write_results(output, std::move(contents.jobs), contents.launches, contents.outcomes);
  return {static_cast<std::int64_t>(ResultsFile(output).rows(ResultsFile::Rows::current)),
          plan.runs()};
}

}  // namespace fairgrid
