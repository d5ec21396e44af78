#pragma once

#include "io/results/journal.hpp"
#include "io/results/outcome_store.hpp"
#include "io/results/side_tables.hpp"

namespace fairgrid {

/// Everything that goes into a results file, gathered from any number of outputs.
class Contents {
 public:
  /// The current job is asked for only if some run has two rows.
  Contents(std::filesystem::path spill_folder, std::function<Job()> current_job)
      : outcomes(std::move(spill_folder)), current_job_(std::move(current_job)) {}

  /// Of two rows of one run it keeps the one that is not stale, or else the better by the order of
  /// runs, or else the later. The other is retired. Says whether this one is kept.
  bool add(const Outcome& outcome);
  /// The record of a launch that has ended replaces the one from its start.
  void add_launch(const Launch& launch);
  /// `take` gets each row, the journal's last, and should `add` it.
  std::optional<JournalSummary> add_output(const std::filesystem::path& output, Detail detail,
                                           const OutcomeVisitor& take);

  bool is_stale(const Outcome& outcome);

  std::vector<Job> jobs;
  std::vector<Launch> launches;
  OutcomeStore outcomes;
  std::vector<Trial> trials;

 private:
  const Plan& plan();
  bool replaces(const Outcome& later, const Outcome& earlier);

  std::function<Job()> current_job_;
  std::optional<Plan> plan_;
  KeyMap run_numbers_;
  Outcome kept_;
};

}  // namespace fairgrid
