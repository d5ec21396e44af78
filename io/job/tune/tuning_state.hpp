#pragma once

#include "algorithms/core/parameter.hpp"

namespace fairgrid {

/// How far a tuning has come. It is stored with the job, so that no reader has to race again.
struct TuningState {
  /// A setting that took the lead, or a step of the ablation.
  struct Milestone {
    /// What had been spent when it took the lead.
    std::int64_t runs = 0;
    double seconds = 0;
    /// The number of runs behind each of the means.
    std::int64_t heats = 0;
    /// All of them; or for a step, those that it changes.
    std::string parameters;
    /// The goal's mean, unless a run gave none; and the present leader's on the same runs.
    std::optional<double> goal;
    std::optional<double> leaders_goal;
  };

  /// As tuning_hash and conditions_hash gave them.
  std::uint64_t hash = 0;
  std::uint64_t conditions = 0;
  bool is_finished = false;
  /// Why it has no winner, if it has finished with none.
  std::string failure;
  std::int64_t runs = 0;
  double seconds = 0;
  /// Stored trials that decided nothing, such as those that ran ahead in vain.
  std::int64_t unused_runs = 0;
  Settings defaults;
  Settings leader;
  std::vector<Milestone> leads;
  std::vector<Milestone> ablation;

  [[nodiscard]] bool has_winner() const { return is_finished && failure.empty(); }
};

}  // namespace fairgrid
