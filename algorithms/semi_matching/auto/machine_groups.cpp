#include "algorithms/semi_matching/auto/machine_groups.hpp"

#include <bit>
#include <numeric>

namespace fairgrid::semi_matching {
namespace {

/// The groups' numbers, roughly by the cost of their first slots: a counting sort on the leading
/// bits. Slots are filled by rising cost, so this order turns random reads into a few streams.
std::vector<int> roughly_by_cost(const std::vector<MachineGroups::Group>& groups,
                                 const Costs& costs) {
  std::vector<int> order(groups.size());
  if (groups.size() < 1000) {
    std::iota(order.begin(), order.end(), 0);
    return order;
  }
  std::vector<std::uint32_t> keys;
  for (const auto& group : groups) {
    // A positive number's bits rise with it.
    const double cost = std::max(costs.slot(group.model, 1), 1e-9);
    keys.push_back(std::bit_cast<std::uint64_t>(cost) >> 32);
  }
  const auto [lowest, highest] = std::ranges::minmax(keys);
  const auto shift = std::bit_width((highest - lowest) / groups.size());
  std::vector<int> next(groups.size() + 1);
  for (std::uint32_t& key : keys) ++next[key = (key - lowest) >> shift];
  std::exclusive_scan(next.begin(), next.end(), next.begin(), 0);
  for (int group = 0; group < std::ssize(groups); ++group) order[next[keys[group]]++] = group;
  return order;
}

}  // namespace

// A machine is compared only with the latest group whose first slot has the same hash. A clash
// splits a group, which costs a little time and nothing else.
MachineGroups::MachineGroups(const Instance& instance, const Costs& costs)
    : rank_of(instance.machines), machine_at(instance.machines + 1) {
  constexpr int hash_bits = 12;
  constexpr int no_group = -1;
  std::vector<int> latest(1 << hash_bits, no_group);
  for (int machine = 0; machine < instance.machines; ++machine) {
    const auto bits = std::bit_cast<std::uint64_t>(costs.slot(machine, 1));
    int& group = latest[(bits ^ (bits >> 32)) * 0x9e3779b97f4a7c15 >> (64 - hash_bits)];
    if (group == no_group || !costs.are_alike(groups[group].model, machine)) {
      group = static_cast<int>(groups.size());
      groups.push_back({machine, 0, 0});
    }
    rank_of[machine] = group;
    ++groups[group].end_rank;
  }
  int ranked = 0;
  const std::vector<int> order = roughly_by_cost(groups, costs);
  for (const int index : order) {
    Group& group = groups[index];
    group.first_rank = ranked;
    ranked += std::exchange(group.end_rank, ranked);
  }
  for (int machine = 0; machine < instance.machines; ++machine) {
    const int rank = groups[rank_of[machine]].end_rank++;
    rank_of[machine] = rank;
    machine_at[rank] = machine;
  }
  machine_at[instance.machines] = no_machine;
  std::vector<Group> ordered;
  ordered.reserve(groups.size());
  for (const int index : order) ordered.push_back(groups[index]);
  groups = std::move(ordered);
}

}  // namespace fairgrid::semi_matching
