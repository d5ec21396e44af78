#include "algorithms/semi_matching/auto/shape.hpp"

namespace fairgrid::semi_matching {
namespace {

/// The stride of a sample of up to 1,024.
int stride_over(int count) { return 1 + count / 1024; }

bool most_machines_differ(const Instance& instance, const Costs& costs) {
  std::vector<double> sample;
  for (int machine = 0; machine < instance.machines; machine += stride_over(instance.machines)) {
    sample.push_back(costs.slot(machine, 1));
  }
  std::ranges::sort(sample);
  return 2 * std::ranges::unique(sample).size() < sample.size();
}

bool holds_for_most_jobs(const Instance& instance, const auto& holds_for_machines) {
  int lead = 0;
  for (int job = 0; job < instance.jobs(); job += stride_over(instance.jobs())) {
    lead += holds_for_machines(instance.eligible(job)) ? 1 : -1;
  }
  return lead > 0;
}

}  // namespace

bool has_many_jobs_a_machine(const Instance& instance) {
  constexpr int many = 8;
  return instance.jobs() / many >= instance.machines;
}

bool suits_basis(const Instance& instance, const Costs& costs) {
  if (has_many_jobs_a_machine(instance)) {
    // Jobs that keep to machines of nearby numbers form a band, along which paths are long.
    return holds_for_most_jobs(instance, [&](std::span<const std::int32_t> machines) {
      if (machines.empty()) return false;
      const auto [lowest, highest] = std::ranges::minmax(machines);
      return highest - lowest > instance.machines / 2;
    });
  }
  const auto movable = [](std::span<const std::int32_t> machines) { return machines.size() > 1; };
  return holds_for_most_jobs(instance, movable) && !most_machines_differ(instance, costs);
}

}  // namespace fairgrid::semi_matching
