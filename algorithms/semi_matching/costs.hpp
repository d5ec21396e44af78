#pragma once

#include <algorithm>
#include <limits>
#include <vector>

#include "algorithms/core/problem.hpp"
#include "algorithms/semi_matching/instance.hpp"

namespace fairgrid::semi_matching {

inline constexpr int no_job = -1;
inline constexpr double infinity = std::numeric_limits<double>::infinity();

/// How many edges each machine has, repeats included.
std::vector<int> machine_degrees(const Instance& instance);

/// An instance's costs as the algorithms see them: a machine is a row of slots, one for each job
/// that it takes on top of its initial load. Algorithms only compare slots, whose costs never fall
/// along a row even after rounding. So they end on real costs just as on whole ones.
class Costs {
 public:
  explicit Costs(const Instance& instance);

  /// The marginal cost of a slot, from 1 to one past the machine's degree.
  [[nodiscard]] double slot(int machine, int position) const {
    if (!linear_) return listed_slot(machine, position);
    const double cost = times_[machine] * (instance_.initial_load(machine) + position);
    return offsets_ == nullptr ? cost : cost + offsets_[machine];
  }

  /// How many of the machine's slots cost at most `threshold`, clamped to [fewest, most].
  [[nodiscard]] int slots_within(int machine, double threshold, int fewest, int most) const;

  /// Whether two machines have the same cost for every slot. It may miss some that do.
  [[nodiscard]] bool are_alike(int one, int other) const {
    if (instance_.initial_load(one) != instance_.initial_load(other)) return false;
    if (instance_.cost.kind == Cost::Kind::table) {
      return instance_.cost.marginals[one] == instance_.cost.marginals[other];
    }
    return times_[one] == times_[other] &&
           (offsets_ == nullptr || offsets_[one] == offsets_[other]);
  }

  /// The instance's objective when each machine takes this many jobs.
  [[nodiscard]] double objective(const std::vector<int>& loads) const;

  /// A lower bound on the objective: each job at its cheapest first slot.
  [[nodiscard]] double first_slot_bound() const;

 private:
  void tabulate_powers();
  [[nodiscard]] double listed_slot(int machine, int position) const;
  [[nodiscard]] double total(int machine, int load) const;
  [[nodiscard]] double last_marginal(int machine, int load) const;

  const Instance& instance_;
  bool linear_;
  const double* times_;
  const double* offsets_;
  // A power's slot is the machine's weight times a step. Equal initial loads share their steps.
  std::vector<double> weights_;
  std::vector<double> steps_;
  std::vector<std::size_t> first_step_;
};

/// A solution that is known to be optimal, with the bound that says so; or, if not `proven`, one
/// from a run that was cut short.
Answer answer_with_bound(const Costs& costs, Solution machine_of, const std::vector<int>& loads,
                         bool proven);

}  // namespace fairgrid::semi_matching
