#include "algorithms/unrelated_machines/auto/relaxation.hpp"

#include <algorithm>
#include <numeric>

namespace fairgrid::unrelated_machines {
namespace {

/// The free jobs' multipliers add up to this, so that any knapsack's profit fits in 32 bits.
constexpr double total_multiplier = 0x1p30;

/// Polyak's step, aimed a little below a surplus of zero, times a factor that grows after a gain
/// and shrinks after a few steps without one.
class StepRule {
 public:
  void note(bool gained) {
    failures_ = gained ? 0 : failures_ + 1;
    if (gained) {
      factor_ = std::min(largest_factor, growth * factor_);
    } else if (failures_ % patience == 0) {
      factor_ *= decay;
    }
  }

  [[nodiscard]] double length(std::int64_t surplus, std::size_t jobs) const {
    const double mean_multiplier = total_multiplier / static_cast<double>(jobs);
    return factor_ * (static_cast<double>(surplus) + overshoot * mean_multiplier);
  }

 private:
  /// Polyak's step converges for factors of up to 2. A node starts from its parent's multipliers,
  /// which are nearly right, so the first is small.
  static constexpr double first_factor = 0.07;
  static constexpr double largest_factor = 2;
  static constexpr double growth = 1.2;
  static constexpr double decay = 0.7;
  static constexpr int patience = 4;
  /// As a share of the mean multiplier. Aimed at zero itself, the steps would never cross it.
  static constexpr double overshoot = 0.03;

  double factor_ = first_factor;
  int failures_ = 0;
};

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
      trial_(multipliers_.size()),
      profits_(multipliers_.size()),
      shortfall_(multipliers_.size()),
      direction_(multipliers_.size()),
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

/// What the knapsacks collect beyond the multipliers' sum. Nothing, if a stop came first.
std::optional<std::int64_t> KnapsackRelaxation::surplus_at(std::vector<double>& multipliers,
                                                           Budget& budget) {
  std::int64_t surplus = -set_profits(multipliers);
  for (int machine = 0; machine < node_.machines(); ++machine) {
    if (budget.stop().requested()) return std::nullopt;
    if (items_of(machine).empty()) continue;
    surplus += knapsack_.solve(items_of(machine), node_.room(machine), budget);
  }
  for (const int job : free_jobs_) shortfall_[job] = 1;
  for (std::size_t item = 0; item < items_.size(); ++item) {
    shortfall_[node_.pairs()[pair_of_item_[item]].job] -= items_[item].packed ? 1 : 0;
  }
  return surplus;
}

/// The weight of the latest packings that makes the direction shortest, within limits.
double KnapsackRelaxation::blend_weight() const {
  constexpr double least = 0.05;
  constexpr double most = 0.25;
  double along = 0;
  double length = 0;
  for (const int job : free_jobs_) {
    const double change = direction_[job] - shortfall_[job];
    along += direction_[job] * change;
    length += change * change;
  }
  return length == 0 ? most : std::clamp(along / length, least, most);
}

void KnapsackRelaxation::blend(double weight) {
  for (const int job : free_jobs_) direction_[job] += weight * (shortfall_[job] - direction_[job]);
  for (std::size_t item = 0; item < items_.size(); ++item) {
    double& share = shares_[pair_of_item_[item]];
    share += weight * ((items_[item].packed ? 1 : 0) - share);
  }
}

void KnapsackRelaxation::step_from_best(double length) {
  double norm = 1e-9;
  for (const int job : free_jobs_) norm += direction_[job] * direction_[job];
  for (const int job : free_jobs_) {
    trial_[job] = std::max(0.0, multipliers_[job] + length / norm * direction_[job]);
  }
}

Decision KnapsackRelaxation::tighten(int steps, Budget& budget) {
  gather_items();
  if (free_jobs_.empty()) return Decision::found;
  trial_ = multipliers_;
  StepRule rule;
  for (int step = 0; step < steps; ++step) {
    const auto surplus = surplus_at(trial_, budget);
    if (!surplus) break;
    if (*surplus < 0) return Decision::refuted;
    if (std::ranges::all_of(free_jobs_, [&](int job) { return shortfall_[job] <= 0; }))
      return Decision::found;
    blend(std::max(blend_weight(), 1.0 / (step + 1)));
    if (step == 0) first_surplus_ = *surplus;
    const bool gained = step == 0 || *surplus < surplus_;
    if (gained) {
      surplus_ = *surplus;
      for (const int job : free_jobs_) multipliers_[job] = trial_[job];
    }
    rule.note(gained);
    step_from_best(rule.length(surplus_, free_jobs_.size()));
  }
  return Decision::unfinished;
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
  const auto margin = static_cast<Profit>(std::min<std::int64_t>(surplus_, 1 << 30));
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
