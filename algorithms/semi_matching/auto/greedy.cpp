#include "algorithms/semi_matching/auto/greedy.hpp"

#include <array>

#include "algorithms/semi_matching/auto/large_array.hpp"
#include "algorithms/semi_matching/paper/methods.hpp"

namespace fairgrid::semi_matching {
namespace {

/// The cost of each machine's next slot.
class Offers {
 public:
  /// With `degrees`, ties go to the machine that fewest jobs may use.
  Offers(const Costs& costs, std::vector<int> loads, std::vector<int> degrees = {})
      : costs_(costs),
        loads_(std::move(loads)),
        degrees_(std::move(degrees)),
        next_(loads_.size()) {
    for (int machine = 0; machine < std::ssize(loads_); ++machine) update(machine);
  }

  [[nodiscard]] double cost(int machine) const { return next_[machine]; }

  /// Without a branch, since which machine wins cannot be predicted.
  [[nodiscard]] int cheapest(const auto& machines) const {
    int best = machines.front();
    double least = infinity;
    for (const int machine : machines) {
      best ^= (best ^ machine) & -static_cast<int>(next_[machine] < least);
      least = std::min(least, next_[machine]);
    }
    return best;
  }

  int take(int machine) {
    ++loads_[machine];
    update(machine);
    return machine;
  }

 private:
  void update(int machine) {
    constexpr double tie_break = 0x1p-48;
    const double cost = costs_.slot(machine, loads_[machine] + 1);
    next_[machine] = degrees_.empty() ? cost : cost * (1 + tie_break * degrees_[machine]);
  }

  const Costs& costs_;
  std::vector<int> loads_;
  std::vector<int> degrees_;
  LargeArray<double> next_;
};

}  // namespace

std::vector<int> loads_of(const Solution& machine_of, int machines) {
  std::vector<int> loads(machines);
  for (const int machine : machine_of) {
    if (machine != no_machine) ++loads[machine];
  }
  return loads;
}

void complete_greedily(const Instance& instance, const Costs& costs, Solution& machine_of) {
  Offers offers(costs, loads_of(machine_of, instance.machines), machine_degrees(instance));
  for (const int job : jobs_by_degree(instance)) {
    if (machine_of[job] != no_machine || instance.eligible(job).empty()) continue;
    machine_of[job] = offers.take(offers.cheapest(instance.eligible(job)));
  }
}

Filled fill_to_floor(const Instance& instance, const Costs& costs) {
  Offers offers(costs, std::vector<int>(instance.machines));
  Filled filled{Solution(instance.jobs(), no_machine)};
  for (int job = 0; job < instance.jobs(); ++job) {
    if (instance.eligible(job).size() != 1) continue;
    const int only = instance.eligible(job).front();
    filled.floor = std::max(filled.floor, offers.cost(only));
    filled.machine_of[job] = offers.take(only);
  }
  for (int job = 0; job < instance.jobs(); ++job) {
    const auto eligible = instance.eligible(job);
    if (eligible.size() <= 1) continue;
    // Four edges mostly hold a slot within the floor, and a fixed loop is never mispredicted.
    const std::size_t degree = eligible.size();
    int best = offers.cheapest(std::array{eligible.back(), eligible[degree * 2 / 3],
                                          eligible[degree / 3], eligible.front()});
    if (offers.cost(best) > filled.floor) best = offers.cheapest(eligible);
    if (offers.cost(best) > filled.floor) {
      double first_slot = infinity;
      for (const int machine : eligible) first_slot = std::min(first_slot, costs.slot(machine, 1));
      filled.floor = std::max(filled.floor, first_slot);
    }
    filled.machine_of[job] = offers.take(best);
  }
  return filled;
}

}  // namespace fairgrid::semi_matching
