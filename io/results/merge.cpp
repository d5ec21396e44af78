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
         if_present(one.bound) == if_present(other.bound) && one.conclusion == other.conclusion &&
         // A solver's own output may differ from run to run, as in its times.
         (one.has_same_solution(other) || (one.solution_text && !one.solution_text->is_json));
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
  explicit Merger(Contents& contents) : contents_(contents) {}

  /// `part` counts from 1, and is 0 for what the output held before.
  void add(const Outcome& outcome, const fs::path& source, std::size_t part) {
    if (contents_.outcomes.find(outcome.run, kept_)) refuse_conflict(outcome, source, part);
    if (contents_.add(outcome) && part > 0 && outcome.origin && !outcome.origin->program.empty())
      part_of_.set(outcome.run, part);
  }

 private:
  /// A row that was done again may replace the output's, or its own part's. Two parts must agree.
  void refuse_conflict(const Outcome& outcome, const fs::path& source, std::size_t part) {
    if (kept_.status != Status::ok || outcome.status != Status::ok || same_answer(kept_, outcome))
      return;
    const std::uint64_t earlier = part_of_.get(outcome.run);
    const bool differ = made_differently(outcome, kept_);
    if (differ && contents_.is_stale(outcome) != contents_.is_stale(kept_) &&
        (earlier == 0 || earlier == part))
      return;
    throw InputError(fmt::format(
        "{} conflicts with an earlier file: run {} has another answer (objective {} against {}){}",
        source.string(), hex_text(outcome.run), outcome.objective, kept_.objective,
        differ ? "; one of the two is stale, and 'fairgrid run --rerun-stale' does it again" : ""));
  }

  Contents& contents_;
  Outcome kept_;
  KeyMap part_of_;
};

}  // namespace

MergeSummary merge_results(const fs::path& output, const std::vector<fs::path>& parts) {
  const Plan plan = common_plan(parts);
  require_usable(output, plan.job());
  if (is_there(journal_path(output))) consolidate(output, plan.job());

  Contents contents(folder_of(output), [&] { return plan.job(); });
  Merger merger(contents);
  for (std::size_t part = 0; part <= parts.size(); ++part) {
    const fs::path& source = part == 0 ? output : parts[part - 1];
    contents.add_output(source, Detail::everything,
                        [&](const Outcome& outcome) { merger.add(outcome, source, part); });
  }
  contents.jobs.push_back(plan.job());
  write_results(output, std::move(contents.jobs), contents.launches, contents.outcomes,
                contents.trials);
  return {static_cast<std::int64_t>(ResultsFile(output).rows(ResultsFile::Rows::current)),
          plan.runs()};
}

}  // namespace fairgrid
