#pragma once

#include <map>
#include <span>

#include "io/job/tune/space.hpp"

namespace fairgrid {

/// What the race looks at in a trial.
struct Score {
  /// As in the order of runs. A run that is `cut` could no longer win.
  enum class Tier { answered, unanswered, cut, failed };

  Tier tier = Tier::answered;
  /// The goal, with lower better. It may be missing unless the run has answered.
  double cost = NAN;
  bool is_proven = false;
};

struct Candidate {
  SpacePoint point;
  /// A heat is a training instance with a seed. This one's are taken in order from here.
  int first_heat = 0;
  std::map<int, Score> scores;
  bool was_cut = false;

  [[nodiscard]] int runs() const { return static_cast<int>(scores.size()); }
  [[nodiscard]] bool has_always_answered() const;
};

/// Puts scores from unlike instances on one scale, on which the best candidates are near 0.
class Yardstick {
 public:
  /// With `is_time` the total decides a duel. Otherwise each instance counts alike, as in a mean of
  /// gaps.
  Yardstick(std::span<const Candidate> candidates, const Candidate& leader, bool is_time);

  /// The mean over these heats, of which there must be one. As in the order of runs, no costs make
  /// up for a failure where the best have answered.
  [[nodiscard]] double mean_of(const std::map<int, Score>& scores) const;
  /// By the order of runs, on the heats that both have run: 1 if the first is better, -1 if the
  /// second is, and else 0. With `by_failures_alone`, costs and proofs do not count.
  [[nodiscard]] int duel(const Candidate& one, const Candidate& other,
                         bool by_failures_alone = false) const;

 private:
  [[nodiscard]] double scaled(double cost) const;
  void set_levels(std::vector<const Candidate*> best);

  bool is_time_;
  /// Costs well above this size count by their ratios, and smaller ones by their differences.
  double knee_ = 0;
  /// By heat, what the best candidates score there.
  std::map<int, double> levels_;
  /// Above its heat's level, for a run with no cost.
  double penalty_ = 1;
};

}  // namespace fairgrid
