#include "algorithms/fair_allocation/auto/kinds.hpp"

#include <map>

#include "algorithms/fair_allocation/bounds.hpp"
#include "algorithms/fair_allocation/capacity.hpp"
#include "algorithms/relaxation/twins.hpp"

namespace fairgrid::fair_allocation {
namespace {

/// Beyond these, one LP takes longer than a short run. The searches' margins for rounding, and
/// their sums of units, rest on the first.
constexpr int most_branching_jobs = 2000;
constexpr int most_branching_machines = 200;
constexpr int most_branching_pairs = 4000;
constexpr double largest_quota = 0x1p46;

std::vector<std::vector<int>> group_equal_jobs(const Instance& instance) {
  std::vector<std::vector<int>> groups;
  std::map<std::vector<double>, std::size_t> group_of;
  for (int job = 0; job < instance.jobs(); ++job) {
    std::vector<double> numbers;
    numbers.reserve(instance.workloads.rows.size() + instance.benefits.rows.size());
    for (const auto& row : instance.workloads.rows) numbers.push_back(row[job]);
    for (const auto& row : instance.benefits.rows) numbers.push_back(row[job]);
    const auto [entry, is_new] = group_of.try_emplace(std::move(numbers), groups.size());
    if (is_new) groups.emplace_back();
    groups[entry->second].push_back(job);
  }
  return groups;
}

/// Counts in the workloads' grain, which rounds the capacity down to a load that can occur. Where
/// there is none, or a multiple of it lies near the edge of the tolerance, it counts in ticks.
void measure_work(Kinds& kinds, int machine) {
  const Instance& instance = *kinds.instance;
  const double capacity = instance.capacities[machine];
  const Capacity rule(capacity);
  const double grain = grain_of(instance.workloads.on(machine));
  const auto steps_within = [&](double tolerance) {
    return std::floor(capacity * (1 + tolerance) / grain);
  };
  const double room = grain > 0 ? steps_within(capacity_tolerance / 2) : 0;
  const bool by_grain = grain > 0 && room == steps_within(2 * capacity_tolerance);
  kinds.rooms.push_back(by_grain ? static_cast<Units>(room) : rule.limit());
  for (const std::vector<int>& jobs : kinds.jobs) {
    const double workload = instance.workload(machine, jobs.front());
    kinds.work.push_back(by_grain ? std::llround(std::min(workload / grain, room + 1))
                                  : rule.ticks(workload));
  }
}

}  // namespace

std::vector<int> first_twins_in(const Instance& instance) {
  const std::vector<double> shared;
  const auto own = [&](const JobValues& values, int machine) -> const auto& {
    return values.shared() ? shared : values.on(machine);
  };
  return first_twins(instance.machines(), [&](int machine) {
    return std::tie(instance.capacities[machine], own(instance.workloads, machine),
                    own(instance.benefits, machine));
  });
}

std::optional<Kinds> kinds_of(const Instance& instance) {
  if (instance.jobs() > most_branching_jobs || instance.machines() > most_branching_machines) {
    return std::nullopt;
  }
  Kinds kinds{.instance = &instance, .jobs = group_equal_jobs(instance)};
  if (kinds.pairs() > most_branching_pairs) return std::nullopt;
  kinds.first_twins = first_twins_in(instance);
  for (int machine = 0; machine < instance.machines(); ++machine) {
    kinds.grains.push_back(grain_of(instance.benefits.on(machine)));
    measure_work(kinds, machine);
  }
  kinds.coarse = std::ranges::min(kinds.grains) > 0 || 2 * kinds.count() <= instance.jobs();
  return kinds;
}

Quotas::Quotas(const Kinds& all_kinds, double score_to_beat)
    : kinds(all_kinds), score(score_to_beat) {
  const Instance& instance = *kinds.instance;
  for (int machine = 0; machine < instance.machines(); ++machine) {
    const double to_beat = score * instance.capacities[machine];
    const double grain = kinds.grains[machine];
    // The last keeps the unit positive at a score of 0, and lies below every benefit.
    const double unit = std::max({grain, to_beat / largest_quota, 1e-200});
    const double quota = std::floor(to_beat / unit) + 1;
    quotas.push_back(static_cast<Units>(quota));
    for (const std::vector<int>& jobs : kinds.jobs) {
      const double benefit = std::min(instance.benefit(machine, jobs.front()) / unit, quota);
      benefits.push_back(
          static_cast<Units>(unit == grain ? std::round(benefit) : std::ceil(benefit)));
    }
  }
}

}  // namespace fairgrid::fair_allocation
