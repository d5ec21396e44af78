#pragma once

#include "io/results/journal.hpp"
#include "io/results/outcome_store.hpp"

namespace fairgrid {

/// Everything that goes into a results file, gathered from any number of outputs.
struct Contents {
  std::vector<Job> jobs;
  std::vector<Launch> launches;
  OutcomeStore outcomes;

  /// The record of a launch that has ended replaces the one from its start.
  void add_launch(const Launch& launch);

  /// `keep` decides on each row. The journal's come last, so that they can replace the file's.
  std::optional<JournalSummary> add_output(const std::filesystem::path& output,
                                           const OutcomeVisitor& keep);
};

}  // namespace fairgrid
