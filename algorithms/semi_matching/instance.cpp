#include "algorithms/semi_matching/instance.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <string_view>

#include "algorithms/core/checks.hpp"
#include "algorithms/core/portable_math.hpp"

namespace fairgrid::semi_matching {
namespace {

bool all_whole(const std::vector<double>& numbers) {
  return std::ranges::all_of(numbers, [](double number) { return number == std::floor(number); });
}

void validate_graph(const Instance& instance) {
  check_count(instance.machines, most_machines, "machines");
  if (instance.jobs() < 1 || instance.jobs() > most_jobs || instance.edges.size() > most_edges) {
    throw InputError(
        fmt::format("there must be 1 to {} jobs, and at most {} edges", most_jobs, most_edges));
  }
  if (instance.first_edge.front() != 0 || !std::ranges::is_sorted(instance.first_edge) ||
      instance.first_edge.back() != std::ssize(instance.edges)) {
    throw InputError("first_edge must rise from 0 to the number of edges");
  }
  for (int job = 0; job < instance.jobs(); ++job) {
    if (instance.eligible(job).empty() && !instance.skip_unassignable) {
      throw InputError(fmt::format("job {} has no machine", job));
    }
    for (const int machine : instance.eligible(job)) {
      if (machine < 0 || machine >= instance.machines) {
        throw InputError(fmt::format("job {} names machine {}, but the machines are 0 to {}", job,
                                     machine, instance.machines - 1));
      }
    }
  }
  if (instance.edges.empty()) throw InputError("no job has a machine");
}

void expect_one_each(std::size_t count, std::string_view what, const Instance& instance) {
  if (count != static_cast<std::size_t>(instance.machines)) {
    throw InputError(
        fmt::format("there are {} {} for {} machines", count, what, instance.machines));
  }
}

template <class Number>
void expect_amounts(const std::vector<Number>& amounts, std::string_view what, double highest,
                    const Instance& instance) {
  expect_one_each(amounts.size(), what, instance);
  for (int machine = 0; machine < instance.machines; ++machine) {
    if (!(amounts[machine] >= 0 && amounts[machine] <= highest)) {
      throw InputError(fmt::format("{} must be from 0 to {:.0f}, but machine {} has {}", what,
                                   highest, machine, amounts[machine]));
    }
  }
}

/// The load of each machine if it took every job that it may.
std::vector<int> fullest_loads(const Instance& instance) {
  std::vector<int> loads = instance.initial_loads;
  loads.resize(instance.machines);
  std::vector<int> last_job(instance.machines, -1);
  for (int job = 0; job < instance.jobs(); ++job) {
    for (const int machine : instance.eligible(job)) {
      loads[machine] += static_cast<int>(std::exchange(last_job[machine], job) != job);
    }
  }
  return loads;
}

void validate_table(const Instance& instance, const std::vector<int>& fullest) {
  expect_one_each(instance.cost.marginals.size(), "rows of marginals", instance);
  for (int machine = 0; machine < instance.machines; ++machine) {
    const std::vector<double>& row = instance.cost.marginals[machine];
    if (!std::ranges::all_of(row, [](double marginal) { return std::isfinite(marginal); })) {
      throw InputError(fmt::format("machine {} has a marginal cost that is not finite", machine));
    }
    if (const auto fall = std::ranges::is_sorted_until(row); fall != row.end()) {
      throw InputError(fmt::format("machine {} is not convex: its marginals fall from {} to {}",
                                   machine, fall[-1], *fall));
    }
    if (std::ssize(row) < fullest[machine]) {
      throw InputError(fmt::format("machine {} can hold {} jobs, but has only {} marginals",
                                   machine, fullest[machine], row.size()));
    }
  }
}

/// No less than the size of the machine's cost at this load or below.
double total_size(const Cost& cost, int machine, double load) {
  if (cost.kind == Cost::Kind::table) {
    auto marginal = cost.marginals[machine].begin();
    double total = 0;
    for (int held = 0; held < load; ++held) total += std::abs(*marginal++);
    return total;
  }
  const double time = cost.times[machine];
  if (cost.kind == Cost::Kind::power) {
    return portable_pow(time, cost.exponent) * portable_pow(load, cost.exponent);
  }
  const double offset = cost.kind == Cost::Kind::sensor ? cost.offsets[machine] : 0;
  return time * (load * (load + 1) / 2) + offset * (load + 1);
}

/// No less than any number met in working out a marginal cost, up to this load.
double marginal_size(const Cost& cost, int machine, int load) {
  if (load == 0) return 0;
  if (cost.kind == Cost::Kind::power) return total_size(cost, machine, load);
  if (cost.kind == Cost::Kind::table) {
    return std::max(-cost.marginals[machine].front(), cost.marginals[machine][load - 1]);
  }
  return cost.times[machine] * load + (cost.kind == Cost::Kind::sensor ? cost.offsets[machine] : 0);
}

void refuse_overflow(const Instance& instance, const std::vector<int>& fullest) {
  const Cost& cost = instance.cost;
  double all_full = 0;
  double at_start = 0;
  double steepest = 0;
  double largest_marginal = 0;
  for (int machine = 0; machine < instance.machines; ++machine) {
    const int initial = instance.initial_load(machine);
    const double start = total_size(cost, machine, initial);
    const double full = total_size(cost, machine, fullest[machine]);
    const double marginal = marginal_size(cost, machine, fullest[machine]);
    // A convex cost stays below its chord; the sizes of a table's entries need not be convex.
    const double chord = (full - start) / std::max(1, fullest[machine] - initial);
    steepest = std::max(steepest, cost.kind == Cost::Kind::table ? marginal : chord);
    largest_marginal = std::max(largest_marginal, marginal);
    at_start += start;
    all_full += full;
  }
  if (!(all_full < 1e300)) throw InputError("the costs are too large: they could overflow");
  const double largest = instance.goal == Goal::max
                             ? largest_marginal
                             : std::min(all_full, at_start + steepest * instance.jobs());
  // 2^53 + 1 rounds to 2^53, so that value is refused too.
  if (is_integral(cost) && largest >= static_cast<double>(largest_exact_integer)) {
    throw InputError("the costs are too large: the objective could pass 2^53");
  }
}

}  // namespace

bool is_integral(const Cost& cost) {
  return all_whole(cost.times) && all_whole(cost.offsets) &&
         cost.exponent == std::floor(cost.exponent) &&
         std::ranges::all_of(cost.marginals, all_whole);
}

void validate(const Instance& instance) {
  validate_graph(instance);
  if (!instance.initial_loads.empty()) {
    expect_amounts(instance.initial_loads, "initial loads", largest_initial_load, instance);
  }
  const Cost& cost = instance.cost;
  const std::vector<int> fullest = fullest_loads(instance);
  if (cost.kind == Cost::Kind::table) {
    validate_table(instance, fullest);
  } else {
    expect_amounts(cost.times, "times", largest_exact_integer, instance);
  }
  if (cost.kind == Cost::Kind::sensor) {
    expect_amounts(cost.offsets, "offsets", largest_exact_integer, instance);
  }
  const bool exponent_in_range = cost.exponent >= 1 && cost.exponent <= 64;
  if (cost.kind == Cost::Kind::power && !exponent_in_range) {
    throw InputError(fmt::format("the exponent must be from 1 to 64, not {}", cost.exponent));
  }
  refuse_overflow(instance, fullest);
}

}  // namespace fairgrid::semi_matching
