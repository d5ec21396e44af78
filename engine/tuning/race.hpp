// A race of settings in rounds. New candidates get one run each, the promising ones get more, and
// one takes the lead by beating the leader on all of the leader's heats. A model of the scores so
// far says which are promising, and proposes the new ones. The course of a race depends only on its
// seed and its scores: not on a budget, nor on the order in which runs end.
//
// O. Maron and A. W. Moore, "The racing algorithm", Artificial Intelligence Review 11, 1997.
// F. Hutter, H. H. Hoos and K. Leyton-Brown, "Sequential model-based optimization for general
//   algorithm configuration", LION 5, 2011.
#pragma once

#include <functional>
#include <set>

#include "engine/tuning/candidate.hpp"
#include "engine/tuning/surrogate.hpp"

namespace fairgrid {

struct Wish {
  int candidate = 0;
  int heat = 0;
  /// A cost in seconds at which the run can no longer win.
  double cap = INFINITY;
};

class Race {
 public:
  struct Rules {
    std::uint64_t seed = 0;
    /// The cost is a time, so runs get caps.
    bool is_time = false;
    /// Finite if the algorithm takes no seed, so that a second heat on an instance tells nothing.
    int most_heats = INT32_MAX;
  };

  /// The first start stands for the defaults. With none, the middle of the space does.
  Race(const Space& space, const std::vector<SpacePoint>& starts, Rules rules);

  /// The runs that it waits for. Empty if nothing is left to try.
  [[nodiscard]] const std::vector<Wish>& round() const { return round_; }
  /// A later score replaces an earlier one.
  void score(const Wish& wish, Score score);
  /// Ends the round. The last one may lack scores.
  void conclude(bool goes_on);
  /// What later rounds are likely to want, the likeliest first, given the scores known by now.
  [[nodiscard]] std::vector<Wish> guesses(
      const std::function<std::optional<Score>(const Wish&)>& known) const;

  [[nodiscard]] const std::vector<Candidate>& candidates() const { return candidates_; }
  [[nodiscard]] int leader() const { return leader_; }
  /// The settings between the first candidate and the leader, as further candidates. Each adds the
  /// change from which the model expects most.
  std::vector<int> path_to_leader(std::size_t most_steps);

 private:
  int enter(SpacePoint point);
  [[nodiscard]] int heats_wanted() const;
  void wish_for(int candidate, int runs, std::vector<Wish>& wishes) const;
  void choose_leader(int heats);
  void fit_model();
  [[nodiscard]] std::optional<SpacePoint> varied(const SpacePoint& point);
  [[nodiscard]] std::optional<SpacePoint> proposal();
  void propose();
  void probe(int heat);
  void plan_round();

  const Space& space_;
  Rules rules_;
  Random random_;
  Surrogate model_;
  std::optional<Yardstick> yardstick_;
  std::vector<Candidate> candidates_;
  std::map<std::vector<double>, int> numbers_;
  int leader_ = 0;
  int spent_ = 0;
  /// The leader's runs as the round began.
  int heats_led_ = 0;
  /// The modelled candidates by their expected scores, and those that may yet beat the leader by
  /// their hopes.
  std::vector<int> elite_;
  std::vector<int> challengers_;
  /// They are proposed a round before they run, so that idle ranks can start on them.
  std::vector<int> newcomers_;
  std::vector<Wish> round_;
};

}  // namespace fairgrid
