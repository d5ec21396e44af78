// The order of runs, taken over all instances: who is best, and how surely.
#pragma once

#include "engine/analysis/dataset.hpp"
#include "engine/analysis/statistics.hpp"

namespace fairgrid {

/// On how many instances one algorithm is ahead of another.
struct Duel {
  std::int64_t wins = 0;
  std::int64_t ties = 0;
  std::int64_t losses = 0;
  Depth depth = Depth::objective;

  /// Of the sign test; 1 unless it wins more often than it loses.
  [[nodiscard]] double p_value() const { return wins > losses ? sign_test(wins, losses) : 1; }
};

class Contest {
 public:
  struct Place {
    std::size_t entry = 0;
    /// Summed over the instances, for each Depth. On each, the best has rank 1.
    std::array<double, all_depths.size()> ranks{};
  };

  /// Among these labels, or all, on the instances that each has run. One that has not begun is
  /// left out.
  explicit Contest(const Dataset& data, const std::vector<std::string>& labels = {});

  [[nodiscard]] const std::vector<std::size_t>& instances() const { return instances_; }
  /// By mean rank of the objective; among those that this leaves level, by proofs and then time.
  [[nodiscard]] const std::vector<Place>& places() const { return places_; }
  [[nodiscard]] const std::string& label(std::size_t place) const {
    return data_.job().entries[places_[place].entry].label;
  }
  [[nodiscard]] std::vector<std::string> ranking() const;
  /// At the depth of the objective.
  [[nodiscard]] double mean_rank(std::size_t place) const;
  /// Of the objective, with the algorithms by place. It needs two of them, and an instance.
  [[nodiscard]] FriedmanTest friedman_test() const;

  /// The first against the one in this place, as deep as it takes to separate their ranks.
  [[nodiscard]] Duel duel_with(std::size_t place) const;
  /// Corrected for every pair that could have been the first two.
  [[nodiscard]] double corrected(double p_value) const;
  [[nodiscard]] bool has_solutions(std::size_t place) const;
  /// Whether the first place is held alone and with a solution.
  [[nodiscard]] bool has_winner() const;

 private:
  void rank(std::vector<std::pair<Standing, Place*>>& field);
  [[nodiscard]] Duel duel(std::size_t place, Depth depth) const;

  const Dataset& data_;
  std::vector<std::size_t> instances_;
  std::vector<Place> places_;
  /// Of the objective's ranks, from the middle one.
  double squared_deviations_ = 0;
};

}  // namespace fairgrid
