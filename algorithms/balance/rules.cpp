#include "algorithms/balance/rules.hpp"

#include <numeric>

#include "algorithms/balance/auto/auto.hpp"
#include "algorithms/balance/auto/counting.hpp"

namespace fairgrid::balance {

std::vector<Rule> rules_of(const Instance& instance) {
  using enum Rule::Kind;
  std::vector<Rule> rules;
  if (instance.equal_counts) rules.push_back({equal_counts});
  if (instance.min_jobs) rules.push_back({min_jobs});
  if (instance.max_jobs) rules.push_back({max_jobs});
  if (instance.capacity) rules.push_back({capacity});
  if (instance.max_moves) rules.push_back({max_moves});
  for (int at = 0; at < std::ssize(instance.resources); ++at) rules.push_back({resource, at});
  for (int at = 0; at < std::ssize(instance.together); ++at) rules.push_back({together, at});
  for (int at = 0; at < std::ssize(instance.apart); ++at) rules.push_back({apart, at});
  for (int job = 0; job < std::ssize(instance.allowed); ++job) {
    if (instance.allowed[job]) rules.push_back({allowed, job});
  }
  return rules;
}

Instance with_only(const Instance& instance, std::span<const Rule> rules) {
  using enum Rule::Kind;
  Instance part{instance.goal,   instance.machines,   instance.sizes,
                instance.speeds, instance.speed_unit, instance.initial_loads};
  part.current = instance.current;
  for (const auto [kind, index] : rules) {
    if (kind == equal_counts) part.equal_counts = true;
    if (kind == min_jobs) part.min_jobs = instance.min_jobs;
    if (kind == max_jobs) part.max_jobs = instance.max_jobs;
    if (kind == capacity) part.capacity = instance.capacity;
    if (kind == max_moves) part.max_moves = instance.max_moves;
    if (kind == resource) part.resources.push_back(instance.resources[index]);
    if (kind == together) part.together.push_back(instance.together[index]);
    if (kind == apart) part.apart.push_back(instance.apart[index]);
    if (kind != allowed) continue;
    part.allowed.resize(instance.jobs());
    part.allowed[index] = instance.allowed[index];
  }
  return part;
}

namespace {

/// Drops ever shorter runs of rules for as long as the rest still fail.
void drop_rules(const Instance& instance, std::vector<int>& kept, std::int64_t setup,
                Budget& budget, const std::function<bool(const Instance&)>& fails) {
  const std::vector<Rule> rules = rules_of(instance);
  for (std::size_t run = std::bit_floor(kept.size()); run > 0; run /= 2) {
    for (std::size_t end = kept.size(); end > 0 && kept.size() > 1 && budget.spend(setup);) {
      const std::size_t begin = end - std::min(run, end);
      std::vector<Rule> rest;
      for (std::size_t at = 0; at < kept.size(); ++at) {
        if (at < begin || at >= end) rest.push_back(rules[kept[at]]);
      }
      if (fails(with_only(instance, rest))) kept.erase(kept.begin() + begin, kept.begin() + end);
      end = begin;
    }
  }
}

}  // namespace

/// Counting is quick, so it goes first where it suffices.
std::vector<int> find_conflict(const Instance& instance, Stop stop) {
  constexpr std::int64_t work_in_all = 2'000'000'000;
  const std::int64_t setup = 300 * (Size{instance.jobs()} + instance.machines);
  Budget budget(work_in_all + 100 * setup, stop);
  std::vector<int> kept(rules_of(instance).size());
  std::iota(kept.begin(), kept.end(), 0);
  const auto fails_count = [](const Instance& part) {
    Translation rules(part);
    return rules.is_contradictory || !narrow(rules.model, rules.limits);
  };
  if (fails_count(instance)) drop_rules(instance, kept, setup, budget, fails_count);
  drop_rules(instance, kept, setup, budget, [&](const Instance& part) {
    Budget share = budget.part(work_in_all / 20);
    return is_refuted(part, share);
  });
  return kept;
}

}  // namespace fairgrid::balance
