#include "io/results/archive.hpp"

#include <fmt/format.h>

#include "io/results/contents.hpp"
#include "io/results/results_writer.hpp"
#include "io/text/units.hpp"

namespace fairgrid {
namespace {

namespace fs = std::filesystem;
using Rows = ResultsFile::Rows;

}  // namespace

void require_problem(const fs::path& path, const Job& stored, const Job& job) {
  if (stored.problem == job.problem && stored.own.has_value() == job.own.has_value()) return;
  const auto name = [](const Job& each) {
    return each.problem + (each.own ? " of a [problem] table" : "");
  };
  throw InputError(fmt::format("{} holds results of another problem: {}, not {}", path.string(),
                               name(stored), name(job)));
}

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
  Contents contents(folder_of(output), [&] { return job; });
  if (ended) contents.outcomes.reserve(ended->runs);
  const auto journal = contents.add_output(output, Detail::everything,
                                           [&](const Outcome& outcome) { contents.add(outcome); });
  if (ended) contents.add_launch(*ended);
  contents.jobs.push_back(job);
  write_results(output, std::move(contents.jobs), contents.launches, contents.outcomes,
                contents.trials);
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

}  // namespace fairgrid
