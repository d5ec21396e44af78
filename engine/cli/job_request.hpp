#pragma once

#include <array>

#include "engine/cli/commands.hpp"
#include "engine/launch/launcher.hpp"
#include "engine/launch/stale_rows.hpp"
#include "io/job/selection.hpp"
#include "io/results/archive.hpp"

namespace fairgrid {

/// Throws InputError if any of them is at fault.
std::vector<JobRequest> read_requests(const Problems& problems, const RunOptions& options);

/// How the selected runs of a plan stand.
struct Tally {
  std::array<std::int64_t, status_count> by_status{};
  std::int64_t missing = 0;
  /// The first few.
  std::vector<Task> failures;

  /// An empty `selected` stands for every run.
  Tally(const Plan& plan, const std::vector<bool>& selected, const Inventory& inventory);

  [[nodiscard]] std::int64_t done() const;
  [[nodiscard]] std::int64_t failed() const;
  /// "95 of 100 runs done (90 ok, 3 timeout, 2 crash)".
  [[nodiscard]] std::string text() const;
};

/// For a job with nothing left to do.
int exit_status_of(const Tally& tally, const Job& job);

/// A line on each.
void print_tunings(const Job& job);

/// A line, if there are any.
void print_stale(const StaleRows& stale);

/// A few lines on each of the tally's failures, with the command that replays it.
std::string describe_failures(const Plan& plan, const Tally& tally,
                              const std::filesystem::path& output);

}  // namespace fairgrid
