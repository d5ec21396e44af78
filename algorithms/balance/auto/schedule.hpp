// What the local searches share: a schedule that may break limits, and the price of doing so.
#pragma once

#include "algorithms/balance/model.hpp"
#include "algorithms/search/index_sets.hpp"

namespace fairgrid::balance {

/// Items are only ever on machines that they allow.
class Schedule {
 public:
  Schedule(const Model& model, SolutionView machine_of)
      : model_(&model),
        machine_of_(model.size(), no_machine),
        items_(model.size(), model.machines),
        sums_(model.machines, model.dimensions),
        clashes_(model.machines) {
    for (int item = 0; item < model.size(); ++item) change(item, machine_of[item], 1);
  }

  void move(int item, int machine) {
    change(item, machine_of_[item], -1);
    change(item, machine, 1);
  }

  /// How many others on the machine it must not be with, once for each group that says so.
  [[nodiscard]] int clashes(int item, int machine) const {
    int count = 0;
    for (const int group : model_->items[item].groups) {
      for (const int other : model_->groups[group])
        count += static_cast<int>(other != item && machine_of_[other] == machine);
    }
    return count;
  }

  [[nodiscard]] const Model& model() const { return *model_; }
  [[nodiscard]] const Solution& machine_of() const { return machine_of_; }
  [[nodiscard]] std::span<const int> items(int machine) const { return items_[machine]; }
  [[nodiscard]] std::span<const Size> sums(int machine) const { return sums_[machine]; }
  [[nodiscard]] Size work(int machine) const { return sums_[machine][work_dimension]; }
  [[nodiscard]] int clashes(int machine) const { return clashes_[machine]; }
  [[nodiscard]] Size moves() const { return moves_; }

 private:
  void change(int item, int machine, int sign) {
    machine_of_[item] = machine;
    items_.move(item, machine);
    add_to(sums_[machine], model_->needs[item], sign);
    clashes_[machine] += sign * clashes(item, machine);
    moves_ += sign * model_->items[item].moves_to(machine);
  }

  const Model* model_;
  Solution machine_of_;
  IndexSets items_;
  Amounts sums_;
  std::vector<int> clashes_;
  Size moves_ = 0;
};

/// A weight for each unit by which a sum is outside its limits. At first a mean item weighs 1.
struct Penalties {
  Penalties(const Model& model, const Limits& kept)
      : limits(&kept), dimensions(model.dimensions), clash_weights(model.machines, 1) {
    for (int machine = 0; machine < model.machines; ++machine) {
      for (int dimension = 0; dimension < dimensions; ++dimension)
        weights.push_back(model.size() / static_cast<double>(model.total(dimension) + 1));
    }
  }

  [[nodiscard]] double of_sum(int machine, int dimension, Size sum) const {
    const Size outside = std::max(std::max(limits->least[machine][dimension] - sum, Size{0}),
                                  sum - limits->most[machine][dimension]);
    return weights[machine * dimensions + dimension] * static_cast<double>(outside);
  }

  /// For the machine's sums with one amount added and another taken off.
  [[nodiscard]] double of(int machine, std::span<const Size> sums, std::span<const Size> added,
                          std::span<const Size> taken) const {
    if (limits->most_used &&
        sums[count_dimension] + added[count_dimension] == taken[count_dimension])
      return 0;
    double penalty = 0;
    for (int at = 0; at < dimensions; ++at)
      penalty += of_sum(machine, at, sums[at] + added[at] - taken[at]);
    return penalty;
  }
  [[nodiscard]] double of(int machine, std::span<const Size> sums) const {
    return of(machine, sums, sums, sums);
  }

  [[nodiscard]] double of_moves(Size moves) const {
    return moves_weight * static_cast<double>(std::max<Size>(0, moves - limits->moves));
  }

  const Limits* limits;
  int dimensions;
  std::vector<double> weights;
  std::vector<double> clash_weights;
  double moves_weight = 1;
};

}  // namespace fairgrid::balance
