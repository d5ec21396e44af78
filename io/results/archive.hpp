// What is stored for an output: its results file, and the journal of a launch that has not ended.
#pragma once

#include "io/results/journal.hpp"
#include "io/results/key_map.hpp"
#include "io/results/results_file.hpp"

namespace fairgrid {

/// Which runs an output holds, and how they ended.
class Inventory {
 public:
  /// Changes nothing, and needs no lock. Either file may be absent.
  explicit Inventory(const std::filesystem::path& output);

  [[nodiscard]] std::optional<Status> status(Key run) const;
  /// The job of the latest launch.
  [[nodiscard]] const std::optional<Job>& job() const { return job_; }
  [[nodiscard]] const std::optional<JournalSummary>& journal() const { return journal_; }

 private:
  KeyMap statuses_;
  std::optional<Job> job_;
  std::optional<JournalSummary> journal_;
};

/// The jobs that its rows belong to, the latest last. Throws InputError if there are none.
std::vector<Job> stored_jobs(const std::filesystem::path& output);

/// The file's outcomes, retired ones too, and then the journal's, which supersede them.
void for_each_stored_outcome(const std::filesystem::path& output, Detail detail,
                             const OutcomeVisitor& visit);

/// Throws InputError, naming the path, unless the stored job is of the same problem.
void require_problem(const std::filesystem::path& path, const Job& stored, const Job& job);

/// Throws InputError unless the output is absent, or sound and made for this problem.
void require_usable(const std::filesystem::path& output, const Job& job);

/// Folds the journal, if there is one, into the results file, makes `job` its current job, and
/// removes the journal. `ended` replaces the journal's own record of its launch. The caller holds
/// the lock. Returns a note if the journal was not whole.
std::optional<std::string> consolidate(const std::filesystem::path& output, const Job& job,
                                       const std::optional<Launch>& ended = {});

}  // namespace fairgrid
