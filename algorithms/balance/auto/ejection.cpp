#include "algorithms/balance/auto/ejection.hpp"

namespace fairgrid::balance {
namespace {

/// Of a mean item at first. Each attempt to place an item adds 1.
constexpr double first_item_weight = 300;
/// In steps, for an item that was just placed.
constexpr int longest_protection = 3;

}  // namespace

EjectionSearch::EjectionSearch(const Model& model)
    : model_(model), safe_until_(model.size()), excess_(model.dimensions) {
  for (int item = 0; item < model.size(); ++item) {
    double share = 0;
    for (int dimension = 0; dimension < model.dimensions; ++dimension) {
      if (dimension != count_dimension)
        share += static_cast<double>(model.needs[item][dimension]) /
                 static_cast<double>(model.total(dimension) + 1);
    }
    weights_.push_back(
        1 + static_cast<Size>(first_item_weight * share * model.size() / (model.dimensions - 1)));
  }
}

void EjectionSearch::start_from(SolutionView machine_of) {
  machine_of_.resize(model_.size());
  items_.assign(model_.machines, {});
  sums_ = Amounts(model_.machines, model_.dimensions);
  pool_.clear();
  for (int item = 0; item < model_.size(); ++item) place(item, machine_of[item]);
}

void EjectionSearch::place(int item, int machine) {
  machine_of_[item] = machine;
  items_[machine].push_back(item);
  add_to(sums_[machine], model_.needs[item]);
}

void EjectionSearch::eject(int item) {
  const int machine = std::exchange(machine_of_[item], no_machine);
  std::erase(items_[machine], item);
  add_to(sums_[machine], model_.needs[item], -1);
  pool_.push_back(item);
}

bool EjectionSearch::clashes(int item, int machine, int leaving, int also_leaving) const {
  for (const int group : model_.items[item].groups) {
    for (const int rival : model_.groups[group]) {
      if (machine_of_[rival] == machine && rival != item && rival != leaving &&
          rival != also_leaving)
        return true;
    }
  }
  return false;
}

/// From the smallest item up.
void EjectionSearch::make_sound(const Limits& limits) {
  std::ranges::fill(excess_, 0);
  for (int item = model_.size() - 1; item >= 0; --item) {
    const int machine = machine_of_[item];
    if (machine != no_machine &&
        (!limits.have_room(machine, sums_[machine], excess_) || clashes(item, machine)))
      eject(item);
  }
}

void EjectionSearch::try_machine(int item, int machine, const Limits& limits, Insertion& best) {
  const int dimensions = model_.dimensions;
  bool is_over = false;
  for (int at = 0; at < dimensions; ++at) {
    excess_[at] = sums_[machine][at] + model_.needs[item][at] - limits.most[machine][at];
    is_over |= excess_[at] > 0;
  }
  if (!is_over && !clashes(item, machine)) {
    best = {0, machine};
    return;
  }
  const auto frees = [&](int one, int other) {
    bool is_enough = true;
    for (int at = 0; at < dimensions; ++at)
      is_enough &= model_.needs[one][at] + (other < 0 ? 0 : model_.needs[other][at]) >= excess_[at];
    work_ += 3 + dimensions;
    return is_enough && !clashes(item, machine, one, other);
  };
  const std::vector<int>& held = items_[machine];
  work_ += 5 + 2 * dimensions + 3 * std::ssize(held);
  for (std::size_t first = 0; first < held.size(); ++first) {
    const int one = held[first];
    if (weights_[one] >= best.loss || safe_until_[one] > step_) continue;
    if (frees(one, -1)) {
      best = {weights_[one], machine, {one, -1}};
      continue;
    }
    work_ += 2 * std::ssize(held);
    for (std::size_t second = 0; second < first; ++second) {
      const int other = held[second];
      if (weights_[one] + weights_[other] < best.loss && safe_until_[other] <= step_ &&
          frees(one, other))
        best = {weights_[one] + weights_[other], machine, {one, other}};
    }
  }
}

void EjectionSearch::refill(int machine, const Limits& limits) {
  work_ += 5 * std::ssize(pool_);
  std::erase_if(pool_, [&](int item) {
    const bool fits = limits.have_room(machine, sums_[machine], model_.needs[item]) &&
                      model_.items[item].allows(machine) && !clashes(item, machine);
    if (fits) place(item, machine);
    return fits;
  });
}

bool EjectionSearch::reach(const Limits& limits, Random& random, Budget& budget) {
  make_sound(limits);
  std::vector<int> open;
  for (int machine = 0; machine < model_.machines; ++machine) {
    if (limits.is_open(machine)) open.push_back(machine);
  }
  work_ = 20 * Size{model_.size()};
  for (; !pool_.empty() && budget.spend(50 + std::exchange(work_, 0)); ++step_) {
    std::swap(pool_[random.below(pool_.size())], pool_.back());
    const int item = pool_.back();
    Insertion best;
    std::size_t at = random.below(open.size());
    for (std::size_t left = open.size(); left > 0 && best.loss > 0; --left) {
      at = at + 1 < open.size() ? at + 1 : 0;
      if (model_.items[item].allows(open[at])) try_machine(item, open[at], limits, best);
    }
    work_ += 2 * std::ssize(open);
    if (best.loss > ++weights_[item]) continue;
    pool_.pop_back();
    for (const int ejected : best.ejected) {
      if (ejected >= 0) eject(ejected);
    }
    place(item, best.machine);
    safe_until_[item] = step_ + 2 + random.below(longest_protection);
    refill(best.machine, limits);
  }
  return pool_.empty();
}

}  // namespace fairgrid::balance
