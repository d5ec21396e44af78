#include "algorithms/balance/instance.hpp"

#include <fmt/format.h>

#include <numeric>

#include "algorithms/core/checks.hpp"
#include "algorithms/core/names.hpp"

namespace fairgrid::balance {
namespace {

/// The searches keep a bit for each pair of a machine and a job with a list of machines.
constexpr Size most_listed_pairs = 4'000'000'000;
constexpr Size most_machine_limits = 100'000'000;

void validate_per_machine(const PerMachine& given, int machines, std::string_view name,
                          Size lowest = 0) {
  if (given.values.size() > 1 && std::ssize(given.values) != machines) {
    throw InputError(fmt::format("{} has {} numbers for {} machines; give one, or one for each",
                                 name, given.values.size(), machines));
  }
  for (const Size value : given.values) {
    if (value < lowest || value > no_limit)
      throw InputError(fmt::format("{} must be {}, and at most 2^53 in its last digit", name,
                                   lowest > 0 ? "above 0" : "0 or more"));
  }
}

void validate_length(std::size_t length, int jobs, std::string_view name) {
  if (length != static_cast<std::size_t>(jobs))
    throw InputError(fmt::format("{} has {} entries for {} jobs", name, length, jobs));
}

Size validated_total(const std::vector<Size>& amounts, int jobs, std::string_view name) {
  validate_length(amounts.size(), jobs, name);
  if (std::ranges::min(amounts) < 0) throw InputError(fmt::format("{} cannot be negative", name));
  const __int128_t total = std::accumulate(amounts.begin(), amounts.end(), __int128_t{0});
  if (total >= no_limit)
    throw InputError(
        fmt::format("{} are too large: in their last digit, the sum passes 2^53", name));
  return static_cast<Size>(total);
}

void validate_list(std::vector<int> list, int count, std::string_view name, std::string_view kind) {
  std::ranges::sort(list);
  if (!list.empty() && (list.front() < 0 || list.back() >= count)) {
    throw InputError(fmt::format("{} names {} {}, but the {}s are 0 to {}", name, kind,
                                 list.front() < 0 ? list.front() : list.back(), kind, count - 1));
  }
  if (const auto twice = std::ranges::adjacent_find(list); twice != list.end())
    throw InputError(fmt::format("a list of {} names {} {} twice", name, kind, *twice));
}

void validate_places(const Instance& instance) {
  if (!instance.allowed.empty()) {
    validate_length(instance.allowed.size(), instance.jobs(), "allowed");
    check_count(Size{instance.jobs()} * instance.machines, most_listed_pairs,
                "pairs of a job and a machine, where jobs list their machines");
  }
  for (const auto& machines : instance.allowed) {
    if (machines) validate_list(*machines, instance.machines, "allowed", "machine");
  }
  if (!instance.current.empty())
    validate_length(instance.current.size(), instance.jobs(), "current");
  for (const int machine : instance.current) {
    if (machine != no_machine && machine != gone_machine)
      validate_list({machine}, instance.machines, "current", "machine");
  }
  if (instance.max_moves && instance.current.empty())
    throw InputError("a limit on moves needs each job's current machine");
  if (instance.max_moves.value_or(0) < 0) throw InputError("max_moves cannot be negative");
}

}  // namespace

Goal goal_named(std::string_view name) {
  const auto* const found = std::ranges::find(goal_names, name);
  if (found == goal_names.end())
    throw InputError(unknown_name("goal", name, {goal_names.begin(), goal_names.end()}));
  return static_cast<Goal>(found - goal_names.begin());
}

bool PerMachine::is_uniform() const {
  return std::ranges::adjacent_find(values, std::not_equal_to()) == values.end();
}

Size Instance::room(int machine) const {
  const Size most = capacity.of(machine, no_limit);
  if (most == no_limit) return no_limit;
  const __int128_t whole = __int128_t{most} * speeds.of(machine, speed_unit) / speed_unit;
  return static_cast<Size>(std::min<__int128_t>(whole - initial_loads.of(machine, 0), no_limit));
}

void validate(const Instance& instance) {
  const int machines = instance.machines;
  check_count(machines, most_machines, "machines");
  check_count(std::ssize(instance.sizes), most_jobs, "jobs");
  check_count(machines * (std::ssize(instance.resources) + 2), most_machine_limits,
              "limits on all machines together");
  const Size total = validated_total(instance.sizes, instance.jobs(), "the sizes");
  validate_per_machine(instance.speeds, machines, "speeds", 1);
  validate_per_machine(instance.initial_loads, machines, "initial_loads");
  validate_per_machine(instance.min_jobs, machines, "min_jobs");
  validate_per_machine(instance.max_jobs, machines, "max_jobs");
  validate_per_machine(instance.capacity, machines, "capacity");
  for (const Size initial : instance.initial_loads.values) {
    if (initial + total >= no_limit) throw InputError("an initial load and the sizes pass 2^53");
  }
  for (const Resource& resource : instance.resources) {
    validated_total(resource.needs, instance.jobs(), "the needs of " + resource.name);
    validate_per_machine(resource.capacity, machines, "the capacity of " + resource.name);
  }
  for (const auto& jobs : instance.together)
    validate_list(jobs, instance.jobs(), "together", "job");
  for (const auto& jobs : instance.apart) validate_list(jobs, instance.jobs(), "apart", "job");
  validate_places(instance);
}

}  // namespace fairgrid::balance
