#include "algorithms/unrelated_machines/auto/relaxation.hpp"

#include <algorithm>
#include <numeric>

namespace fairgrid::unrelated_machines {
namespace {

/// The free jobs' multipliers add up to this, so that any knapsack's profit fits in 32 bits.
constexpr double total_multiplier = 0x1p30;

std::vector<int> by_machine_and_time(const Pairs& pairs, int machines) {
  std::vector<std::vector<std::pair<Time, int>>> of_machine(machines);
  for (int pair = 0; pair < pairs.size(); ++pair)
    of_machine[pairs[pair].machine].emplace_back(pairs[pair].time, pair);
  std::vector<int> order;
  for (auto& list : of_machine) {
    std::ranges::sort(list);
    for (const auto& entry : list) order.push_back(entry.second);
  }
  return order;
}

}  // namespace

KnapsackRelaxation::KnapsackRelaxation(const PartialSchedule& node, std::vector<double> multipliers)
    : node_(node),
      pairs_by_machine_(by_machine_and_time(node.pairs(), node.machines())),
      multipliers_(std::move(multipliers)),
      profits_(multipliers_.size()),
      shares_(node.pairs().size()) {}

void KnapsackRelaxation::gather_items() {
  const Pairs& pairs = node_.pairs();
  free_jobs_.clear();
  for (int job = 0; job < pairs.jobs(); ++job) {
    if (node_.is_free(job)) free_jobs_.push_back(job);
  }
  items_.clear();
  pair_of_item_.clear();
  machine_starts_.assign(node_.machines() + 1, 0);
  for (const int pair : pairs_by_machine_) {
    if (!node_.is_open(pair) || !node_.is_free(pairs[pair].job)) continue;
    items_.push_back({.weight = pairs[pair].time});
    pair_of_item_.push_back(pair);
    ++machine_starts_[pairs[pair].machine + 1];
  }
  std::partial_sum(machine_starts_.begin(), machine_starts_.end(), machine_starts_.begin());
}

std::span<KnapsackItem> KnapsackRelaxation::items_of(int machine) {
  return std::span(items_).subspan(machine_starts_[machine],
                                   machine_starts_[machine + 1] - machine_starts_[machine]);
}

/// Rescales the multipliers, hands them to the items, and returns their exact sum.
std::int64_t KnapsackRelaxation::set_profits(std::vector<double>& multipliers) {
  double sum = 0;
  for (const int job : free_jobs_) sum += multipliers[job];
  if (sum < 1e-200) {
    std::ranges::fill(multipliers, 1);
    sum = static_cast<double>(free_jobs_.size());
  }
  const double scale = total_multiplier / sum;
  std::int64_t total = 0;
  for (const int job : free_jobs_) {
    multipliers[job] *= scale;
    profits_[job] = static_cast<Profit>(multipliers[job]) + 1;
    total += profits_[job];
  }
  for (std::size_t item = 0; item < items_.size(); ++item) {
    items_[item].profit = profits_[node_.pairs()[pair_of_item_[item]].job];
  }
  return total;
}

std::optional<double> KnapsackRelaxation::surplus_at(std::vector<double>& multipliers,
                                                     std::vector<double>& shortfall) {
  Budget& budget = *budget_;
  std::int64_t surplus = -set_profits(multipliers);
  for (int machine = 0; machine < node_.machines(); ++machine) {
    if (budget.stop().requested()) return std::nullopt;
    if (items_of(machine).empty()) continue;
    surplus += knapsack_.solve(items_of(machine), node_.room(machine), budget);
  }
  for (const int job : free_jobs_) shortfall[job] = 1;
  for (std::size_t item = 0; item < items_.size(); ++item) {
    shortfall[node_.pairs()[pair_of_item_[item]].job] -= items_[item].packed ? 1 : 0;
  }
  return static_cast<double>(surplus);
}

void KnapsackRelaxation::blend(double weight, bool /*is_best*/) {
  for (std::size_t item = 0; item < items_.size(); ++item) {
    double& share = shares_[pair_of_item_[item]];
    share += weight * ((items_[item].packed ? 1 : 0) - share);
  }
}

Decision KnapsackRelaxation::tighten(int steps, Budget& budget) {
  gather_items();
  if (free_jobs_.empty()) return Decision::found;
  budget_ = &budget;
  const double mean_multiplier = total_multiplier / static_cast<double>(free_jobs_.size());
  // A node starts from its parent's multipliers, which are nearly right, so the first step is
  // small.
  return volume_.run(*this, free_jobs_, multipliers_,
                     {.steps = steps,
                      .first_factor = 0.07,
                      .growth = 1.2,
                      .decay = 0.7,
                      .patience = 4,
                      .overshoot = 0.03 * mean_multiplier,
                      .least_weight = 0.05,
                      .most_weight = 0.25,
                      .ends_at_cover = true});
}

void KnapsackRelaxation::copy_multipliers_to(std::vector<double>& all) const {
  double theirs = 0;
  double ours = 0;
  for (const int job : free_jobs_) {
    theirs += all[job];
    ours += multipliers_[job];
  }
  if (ours == 0 || theirs == 0) return;
  for (const int job : free_jobs_) all[job] = multipliers_[job] / ours * theirs;
}

Solution KnapsackRelaxation::covering_schedule() const {
  Solution machine_of = node_.machine_of();
  for (std::size_t item = 0; item < items_.size(); ++item) {
    const Pair& pair = node_.pairs()[pair_of_item_[item]];
    if (items_[item].packed) machine_of[pair.job] = pair.machine;
  }
  return machine_of;
}

std::vector<int> KnapsackRelaxation::hopeless_pairs(Budget& budget) {
  std::int64_t surplus = -set_profits(multipliers_);
  const auto margin = static_cast<Profit>(std::min(volume_.surplus(), total_multiplier));
  // A job on one machine is off all the others: first what it costs to drop it everywhere.
  std::vector<std::int64_t> cost_of_dropping(multipliers_.size());
  for (int machine = 0; machine < node_.machines(); ++machine) {
    if (budget.stop().requested()) return {};
    const Profit best = knapsack_.probe(items_of(machine), node_.room(machine), margin, budget);
    surplus += best;
    for (int item = machine_starts_[machine]; item < machine_starts_[machine + 1]; ++item) {
      cost_of_dropping[node_.pairs()[pair_of_item_[item]].job] += best - items_[item].without;
    }
  }
  std::vector<int> hopeless;
  for (std::size_t item = 0; item < items_.size(); ++item) {
    const int pair = pair_of_item_[item];
    const std::int64_t regret =
        cost_of_dropping[node_.pairs()[pair].job] + items_[item].without - items_[item].with;
    if (regret > surplus) hopeless.push_back(pair);
  }
  return hopeless;
}

}  // namespace fairgrid::unrelated_machines
