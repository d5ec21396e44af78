#include "io/results/contents.hpp"

#include <algorithm>

#include "io/results/results_file.hpp"

namespace fairgrid {

void Contents::add_launch(const Launch& launch) {
  const auto known = std::ranges::find(launches, launch.id, &Launch::id);
  if (known == launches.end()) {
    launches.push_back(launch);
  } else if (known->finished.empty()) {
    *known = launch;
  }
}

std::optional<JournalSummary> Contents::add_output(const std::filesystem::path& output,
                                                   const OutcomeVisitor& keep) {
  using enum ResultsFile::Rows;
  if (is_there(output)) {
    const ResultsFile file(output);
    jobs.insert(jobs.end(), file.jobs().begin(), file.jobs().end());
    for (const Launch& launch : file.launches()) add_launch(launch);
    outcomes.reserve(file.rows(all));
    file.for_each_outcome(superseded, ResultsFile::Detail::everything,
                          [&](const Outcome& outcome) { outcomes.put_superseded(outcome); });
    file.for_each_outcome(all, ResultsFile::Detail::everything, keep);
  }
  std::optional<JournalSummary> journal = read_journal_of(output, keep);
  if (journal && journal->job) {
    jobs.push_back(*journal->job);
    add_launch(*journal->launch);
  }
  return journal;
}

}  // namespace fairgrid
