#include "algorithms/semi_matching/auto/machine_groups.hpp"

#include <bit>

namespace fairgrid::semi_matching {

// A machine is compared only with the latest group whose first slot has the same hash. A clash
// splits a group, which costs a little time and nothing else.
MachineGroups::MachineGroups(const Instance& instance, const Costs& costs)
    : rank_of(instance.machines), machine_at(instance.machines + 1) {
  constexpr int hash_bits = 12;
  std::vector<int> latest(1 << hash_bits, none);
  for (int machine = 0; machine < instance.machines; ++machine) {
    const auto bits = std::bit_cast<std::uint64_t>(costs.slot(machine, 1));
    int& group = latest[(bits ^ (bits >> 32)) * 0x9e3779b97f4a7c15 >> (64 - hash_bits)];
    if (group == none || !costs.are_alike(groups[group].model, machine)) {
      group = static_cast<int>(groups.size());
      groups.push_back({machine, 0, 0});
    }
    rank_of[machine] = group;
    ++groups[group].end_rank;
  }
  int ranked = 0;
  for (Group& group : groups) {
    group.first_rank = ranked;
    ranked += std::exchange(group.end_rank, ranked);
  }
  for (int machine = 0; machine < instance.machines; ++machine) {
    const int rank = groups[rank_of[machine]].end_rank++;
    rank_of[machine] = rank;
    machine_at[rank] = machine;
  }
  machine_at[instance.machines] = none;
}

}  // namespace fairgrid::semi_matching
