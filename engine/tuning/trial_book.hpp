#pragma once

#include <set>
#include <unordered_map>

#include "engine/tuning/race.hpp"
#include "io/job/tune/goal.hpp"
#include "io/results/trials.hpp"

namespace fairgrid {

/// A trial to run: a job of one instance and one entry, and what is known of the trial beforehand.
struct TrialOrder {
  Job job;
  Task task;
  Trial trial;
};

/// One tuning's trials: which are done or under way, and what to run for a new one.
class TrialBook {
 public:
  /// A setting on an instance, with a seed.
  struct Errand {
    Settings values;
    int candidate = 0;
    const Plan* plan = nullptr;
    Task task;
    std::int64_t seed = 0;
    std::string key;
  };

  /// Trials under other conditions are passed over. The job must outlive it.
  TrialBook(const Job& job, const Tuning& tuning, const std::vector<Trial>& stored);

  [[nodiscard]] const TuningGoal& goal() const { return goal_; }
  [[nodiscard]] Errand errand(Settings values, int candidate, const Plan& plan, Task task,
                              std::int64_t seed) const;
  /// Null unless it is done, and was not cut before this cap.
  [[nodiscard]] const Trial* find(const std::string& key, double cap = INFINITY) const;
  [[nodiscard]] Score score_of(const Trial& trial, double cap = INFINITY) const;
  [[nodiscard]] std::int64_t size() const { return std::ssize(done_); }

  /// Nothing if it is done or under way.
  std::optional<TrialOrder> order(const Errand& errand, double cap, const char* purpose);
  /// Returns the trial with the row's figures.
  Trial add(Trial ordered, const Outcome& row);
  void give_back(const Trial& ordered) { under_way_.erase(ordered.key); }

 private:
  const Tuning& tuning_;
  /// The job with nothing to run.
  Job bare_job_;
  TuningGoal goal_;
  std::string conditions_;
  std::unordered_map<std::string, Trial> done_;
  std::set<std::string> under_way_;
};

}  // namespace fairgrid
