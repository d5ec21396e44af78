#pragma once

#include "engine/tuning/trial_book.hpp"
#include "io/results/run_order.hpp"

namespace fairgrid {

/// Takes one tuning through its race, its ablation and the defaults' runs on the test instances.
/// It starts from the beginning each time, and runs only what the stored trials lack.
class Tuner {
 public:
  /// It keeps the tuning's state up to date. The plan and the tuning must outlive it.
  Tuner(const Plan& test, Tuning& tuning, const std::vector<Trial>& stored);

  /// A trial that it waits for; or with `ahead`, one that it may come to want.
  std::optional<TrialOrder> next(bool ahead);
  Trial take(Trial ordered, const Outcome& row);
  void give_back(const Trial& ordered);

  [[nodiscard]] const Tuning& tuning() const { return tuning_; }

 private:
  enum class Phase { race, ablation, test, done };
  struct Need {
    const TrialBook::Errand* errand;
    double cap = INFINITY;
  };
  struct Claim {
    Wish wish;
    const Trial* trial;
  };

  const TrialBook::Errand& errand_for(int candidate, int heat);
  [[nodiscard]] bool has_budget(std::int64_t runs, double seconds) const;
  [[nodiscard]] double mean_seconds() const;
  void advance();
  bool count_finished_needs();
  void start_round();
  void end_round();
  void strike_false_claims(const std::vector<Wish>& round);
  void note_leader();
  void start_ablation();
  void end_ablation();
  void start_test();
  void wait_for(Phase phase, std::vector<Need> needs);
  [[nodiscard]] std::optional<double> mean_goal(int candidate, const std::vector<int>& heats);

  const Plan& test_;
  Tuning& tuning_;
  TuningState& state_;
  Plan training_;
  /// The training instances, shuffled.
  std::vector<Task> instances_;
  Space space_;
  TrialBook book_;
  Race race_;
  std::map<std::pair<int, int>, TrialBook::Errand> errands_;
  std::vector<TrialBook::Errand> test_errands_;

  Phase phase_ = Phase::race;
  std::vector<Need> needs_;
  /// How many of them, from the first, are done and charged; and are done or under way.
  std::size_t counted_ = 0;
  std::size_t ordered_ = 0;
  /// The likeliest last. Nothing once there is news.
  std::optional<std::vector<Wish>> guesses_;
  std::set<std::string> used_;

  /// The proofs and verdicts that a later solution could disprove, and each instance's best one.
  std::vector<Claim> claims_;
  std::map<std::string, double> best_found_;
  std::vector<int> leaders_;
  std::vector<int> path_;
  std::vector<int> path_heats_;
};

}  // namespace fairgrid
