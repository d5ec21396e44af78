#include "io/results/archive.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "io/results/results_writer.hpp"
#include "io/text/units.hpp"

namespace fairgrid {
namespace {

namespace fs = std::filesystem;
using Rows = ResultsFile::Rows;
using Detail = ResultsFile::Detail;

bool is_there(const fs::path& path) {
  std::error_code unreadable;
  return exists(path, unreadable);
}

void require_problem(const fs::path& path, const Job& stored, const Job& job) {
  if (stored.problem == job.problem) return;
  throw InputError(fmt::format("{} holds results of another problem: {}, not {}", path.string(),
                               stored.problem, job.problem));
}

/// Everything that goes into a results file, gathered from any number of outputs.
struct Contents {
  std::vector<Job> jobs;
  std::vector<Launch> launches;
  OutcomeStore outcomes;

  void add_launch(const Launch& launch) {
    const auto known = std::ranges::find(launches, launch.id, &Launch::id);
    if (known == launches.end()) {
      launches.push_back(launch);
    } else if (known->finished.empty()) {
      *known = launch;
    }
  }

  /// The journal's rows come last, so that a retried run replaces its old row.
  std::optional<JournalSummary> add_output(const fs::path& output, const OutcomeVisitor& keep) {
    if (is_there(output)) {
      const ResultsFile file(output);
      jobs.insert(jobs.end(), file.jobs().begin(), file.jobs().end());
      for (const Launch& launch : file.launches()) add_launch(launch);
      outcomes.reserve(file.rows(Rows::all));
      file.for_each_outcome(Rows::all, Detail::everything, keep);
    }
    std::optional<JournalSummary> journal = read_journal_of(output, keep);
    if (journal && journal->job) {
      jobs.push_back(*journal->job);
      add_launch(*journal->launch);
    }
    return journal;
  }
};

bool same_answer(const Outcome& one, const Outcome& other) {
  const auto same = [](double a, double b) { return a == b || (std::isnan(a) && std::isnan(b)); };
  return same(one.objective, other.objective) && same(one.bound, other.bound) &&
         one.solution == other.solution;
}

/// A finished run beats a timeout, a timeout a failure, and a better timeout a worse one.
bool is_preferred(const Outcome& one, const Outcome& other, Sense sense) {
  if (one.status != Status::timeout || other.status != Status::timeout)
    return one.status < other.status;
  if (std::isnan(other.objective)) return true;
  return sense == Sense::minimise ? one.objective < other.objective
                                  : one.objective > other.objective;
}

}  // namespace

Inventory::Inventory(const fs::path& output) {
  // The journal first: if its launch ends meanwhile, the rows are in the file by then.
  const auto note = [&](const Outcome& outcome) {
    statuses_.set(outcome.run, 1 + static_cast<std::uint64_t>(outcome.status));
  };
  journal_ = read_journal_of(output, note);
  if (journal_) job_ = journal_->job;
  if (!is_there(output)) return;
  const ResultsFile file(output);
  if (!job_) job_ = file.job();
  statuses_.reserve(statuses_.size() + file.rows(Rows::all));
  file.for_each_outcome(Rows::all, Detail::status, [&](const Outcome& outcome) {
    if (!journal_ || !status(outcome.run)) note(outcome);
  });
}

std::optional<Status> Inventory::status(Key run) const {
  const std::uint64_t word = statuses_.get(run);
  return word == 0 ? std::nullopt : std::optional(static_cast<Status>(word - 1));
}

std::vector<Job> stored_jobs(const fs::path& output) {
  const auto journal = read_journal_of(output, [](const Outcome&) {});
  const bool journal_has_job = journal && journal->job;
  std::vector<Job> jobs;
  if (is_there(output) || !journal_has_job) jobs = ResultsFile(output).jobs();
  if (journal_has_job) jobs.push_back(*journal->job);
  return jobs;
}

void for_each_stored_outcome(const fs::path& output, Detail detail, const OutcomeVisitor& visit) {
  if (is_there(output)) ResultsFile(output).for_each_outcome(Rows::all, detail, visit);
  read_journal_of(output, visit);
}

void require_usable(const fs::path& output, const Job& job) {
  if (is_there(output)) require_problem(output, ResultsFile(output).job(), job);
  const auto journal = read_journal_of(output, [](const Outcome&) {});
  if (journal && journal->job) require_problem(journal_path(output), *journal->job, job);
}

std::optional<std::string> consolidate(const fs::path& output, const Job& job,
                                       const std::optional<Launch>& ended) {
  Contents contents{.outcomes = OutcomeStore(folder_of(output))};
  if (ended) contents.outcomes.reserve(ended->runs);
  const auto journal =
      contents.add_output(output, [&](const Outcome& outcome) { contents.outcomes.put(outcome); });
  if (ended) contents.add_launch(*ended);
  contents.jobs.push_back(job);
  write_results(output, std::move(contents.jobs), contents.launches, contents.outcomes);
  if (!journal) return std::nullopt;

  const fs::path path = journal_path(output);
  if (journal->damaged_bytes > 0 || (!journal->job && journal->torn_bytes > 0)) {
    const fs::path aside = beside(path, ".damaged");
    if (::rename(path.c_str(), aside.c_str()) != 0) fail_storage("rename", path);
    return fmt::format("{} was damaged; {} recovered, any others run again, and it is kept as {}",
                       path.string(), count_text(journal->rows, "row"), aside.string());
  }
  if (::unlink(path.c_str()) != 0) fail_storage("remove", path);
  if (journal->torn_bytes == 0) return std::nullopt;
  return fmt::format("{} had a torn end of {}; {} recovered, and any others run again",
                     path.string(), count_text(journal->torn_bytes, "byte"),
                     count_text(journal->rows, "row"));
}

MergeSummary merge_results(const fs::path& output, const std::vector<fs::path>& parts) {
  const Plan plan(stored_jobs(parts.at(0)).back());
  const Job& job = plan.job();
  const Key fingerprint = plan.fingerprint();
  for (const fs::path& part : parts) {
    const Job other = stored_jobs(part).back();
    require_problem(part, other, job);
    if (Plan(other).fingerprint() != fingerprint) {
      throw InputError(
          fmt::format("{} and {} conflict: their jobs differ in seed, instances or "
                      "algorithms; run the same job file on each first",
                      parts[0].string(), part.string()));
    }
  }
  require_usable(output, job);
  if (is_there(journal_path(output))) consolidate(output, job);

  Contents contents{.outcomes = OutcomeStore(folder_of(output))};
  std::vector<fs::path> sources{output};
  sources.insert(sources.end(), parts.begin(), parts.end());
  Outcome kept;
  for (const fs::path& source : sources) {
    contents.add_output(source, [&](const Outcome& outcome) {
      const bool known = contents.outcomes.find(outcome.run, kept);
      if (known && kept.status == Status::ok && outcome.status == Status::ok &&
          !same_answer(kept, outcome)) {
        throw InputError(
            fmt::format("{} conflicts with an earlier file: run {} has another answer "
                        "(objective {} against {})",
                        source.string(), hex_text(outcome.run), outcome.objective, kept.objective));
      }
      if (!known || is_preferred(outcome, kept, job.sense)) contents.outcomes.put(outcome);
    });
  }
  contents.jobs.push_back(job);
  write_results(output, std::move(contents.jobs), contents.launches, contents.outcomes);
  return {static_cast<std::int64_t>(ResultsFile(output).rows(Rows::current)), plan.runs()};
}

}  // namespace fairgrid
