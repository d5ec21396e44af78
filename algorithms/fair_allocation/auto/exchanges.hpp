#pragma once

#include "algorithms/fair_allocation/auto/combinations.hpp"
#include "algorithms/fair_allocation/auto/guidance.hpp"
#include "algorithms/fair_allocation/machine_loads.hpp"
#include "algorithms/search/index_sets.hpp"

namespace fairgrid::fair_allocation {

/// The counted work of one exchange. A unit is about a nanosecond throughout `auto`.
inline constexpr std::int64_t exchange_work = 800;

/// What an exchange minimises: the squared shortfalls, less the benefit, plus the dual cost of the
/// capacity used, plus noise.
struct Penalty {
  /// The score that each machine should reach.
  std::vector<double> targets;
  /// The shortfall that counts as 1.
  double score_unit = 1;
  double benefit_weight = 0;
  double capacity_weight = 0;
  /// Each move's cost is drawn from within this of 0.
  double noise = 0;
  /// No exchange takes a score below this.
  double floor = -1;
};

/// A feasible assignment that changes by exchanges: up to ten jobs move at once among two machines
/// and the unassigned jobs. Full machines can rarely swap one job for one, but often some for some.
class Exchanges {
 public:
  Exchanges(const Instance& instance, const Guidance& guidance, Solution start, Random& random);

  /// Draws moves around this machine and a partner, and makes their best combination.
  /// Returns whether anything moved.
  bool exchange(int machine, const Penalty& penalty);

  [[nodiscard]] const MachineLoads& loads() const { return loads_; }
  /// Remembers the assignment, in time proportional to the moves since the last call.
  void keep();
  [[nodiscard]] const Solution& kept() const { return kept_; }

 private:
  struct Move {
    int job;
    int from;
    int to;
  };

  [[nodiscard]] std::span<const int> jobs_on(int machine) const { return jobs_on_[machine + 1]; }
  [[nodiscard]] int draw_partner(int machine);
  void draw_moves();
  void draw_favourites(int machine);
  void offer(const Move& move);
  [[nodiscard]] Effect state(const Penalty& penalty) const;
  [[nodiscard]] Effect effect_of(const Move& move, const Penalty& penalty);
  [[nodiscard]] bool allowed(unsigned combination, double floor) const;
  void make(const Move& move);

  const Instance& instance_;
  const Guidance& guidance_;
  Random& random_;
  MachineLoads loads_;
  Solution machine_of_;
  Solution kept_;
  /// The jobs moved since then. It stops growing once it is as long as the assignment.
  std::vector<int> moved_;
  /// The unassigned jobs, and then those of each machine.
  IndexSets jobs_on_;
  /// The reciprocal of each capacity.
  std::vector<double> shares_;

  /// The second is no_machine if there is only one machine.
  std::array<int, 2> pair_{};
  std::vector<Move> moves_;
};

}  // namespace fairgrid::fair_allocation
