#include "algorithms/unrelated_machines/auto/exact_search.hpp"

#include <algorithm>
#include <cassert>
#include <numeric>

#include "algorithms/relaxation/twins.hpp"

namespace fairgrid::unrelated_machines {
namespace {

/// Other nodes start from multipliers that are nearly right, and need fewer steps.
constexpr int steps_at_root = 100;
constexpr int steps_at_node = 20;
constexpr std::size_t most_saved_multipliers = std::size_t{1} << 23;

std::vector<int> find_twins(const Instance& instance) {
  return first_twins(instance.machines, [&](int one, int other) {
    for (int job = 0; job < instance.jobs(); ++job) {
      if (instance.time(job, one) != instance.time(job, other))
        return instance.time(job, one) < instance.time(job, other);
    }
    return false;
  });
}

}  // namespace

ExactSearch::ExactSearch(const Instance& instance, const TimePrices& prices, Time capacity,
                         Time lower_bound, std::vector<double> multipliers)
    : node_(affordable_pairs(instance, prices, capacity), instance.machines, capacity, lower_bound),
      relaxation_(node_, multipliers),
      twins_(find_twins(instance)),
      root_multipliers_(std::move(multipliers)) {}

/// Tightens the node for as long as that makes headway. False if it holds no schedule;
/// otherwise a job is still free.
bool ExactSearch::survives(Incumbent& incumbent, Budget& budget) {
  const bool at_root = nodes_ == 1;
  bool worth_tightening = true;
  while (true) {
    node_.lower_capacity(std::min(capacity(), incumbent.value() - 1));
    if (!node_.propagate(budget)) return false;
    const int open_pairs = node_.open_pairs();
    if (open_pairs > 0 && (!worth_tightening || budget.stop().requested())) return true;

    const Decision decision = relaxation_.tighten(at_root ? steps_at_root : steps_at_node, budget);
    if (at_root) root_multipliers_ = relaxation_.multipliers();
    if (decision == Decision::refuted) return false;
    if (decision == Decision::found) {
      incumbent.offer(relaxation_.covering_schedule());
      worth_tightening = incumbent.value() <= capacity();
    } else {
      const std::vector<int> hopeless = relaxation_.hopeless_pairs(budget);
      for (const int pair : hopeless) node_.close(pair);
      worth_tightening = 4 * std::ssize(hopeless) > open_pairs || relaxation_.closing_in();
    }
  }
}

/// The open pair with the largest share. A job with none open gets a closed one.
int ExactSearch::favourite_pair(int job) const {
  const auto appeal = [&](int pair) { return node_.is_open(pair) ? relaxation_.share(pair) : -1; };
  int favourite = node_.pairs().first_of(job);
  for (int pair = favourite + 1; pair < node_.pairs().first_of(job + 1); ++pair) {
    if (appeal(pair) > appeal(favourite)) favourite = pair;
  }
  return favourite;
}

/// A long job that the relaxation splits moves the bound on both sides. A share above one half is
/// preferred, so that the first branch is likely to hold a schedule.
int ExactSearch::branching_pair() const {
  assert(node_.open_pairs() > 0);
  int chosen = -1;
  double best = -1;
  for (int job = 0; job < node_.pairs().jobs(); ++job) {
    if (!node_.is_free(job)) continue;
    const int pair = favourite_pair(job);
    const double share = relaxation_.share(pair);
    const double score = relaxation_.multipliers()[job] * (share * share * (1 - share) + 0.001);
    if (score > best) {
      best = score;
      chosen = pair;
    }
  }
  return chosen;
}

void ExactSearch::branch() {
  const int pair = branching_pair();
  branches_.push_back({pair, node_.mark()});
  if (branches_.size() * relaxation_.multipliers().size() <= most_saved_multipliers) {
    branches_.back().multipliers = relaxation_.multipliers();
  }
  node_.place(pair);
}

/// The job failed on this machine, so it would fail on any twin with the same room.
void ExactSearch::backtrack() {
  const Branch& last = branches_.back();
  node_.undo_to(last.mark);
  if (!last.multipliers.empty()) relaxation_.set_multipliers(last.multipliers);
  const Pairs& pairs = node_.pairs();
  const Pair& failed = pairs[last.pair];
  for (int pair = pairs.first_of(failed.job); pair < pairs.first_of(failed.job + 1); ++pair) {
    const int machine = pairs[pair].machine;
    if (twins_[machine] == twins_[failed.machine] &&
        node_.room(machine) == node_.room(failed.machine))
      node_.close(pair);
  }
  branches_.pop_back();
}

Solution ExactSearch::rounded() const {
  Solution machine_of = node_.machine_of();
  for (int job = 0; job < std::ssize(machine_of); ++job) {
    if (node_.is_free(job)) machine_of[job] = node_.pairs()[favourite_pair(job)].machine;
  }
  return machine_of;
}

bool ExactSearch::advance(Incumbent& incumbent, Budget& budget) {
  ++nodes_;
  if (survives(incumbent, budget)) {
    branch();
    return false;
  }
  if (branches_.empty()) return true;
  backtrack();
  return false;
}

}  // namespace fairgrid::unrelated_machines
