#include "algorithms/unrelated_machines/auto/narrow_search.hpp"

#include <utility>

#include "algorithms/search/turns.hpp"
#include "algorithms/unrelated_machines/auto/repacking.hpp"
#include "algorithms/unrelated_machines/auto/shortlist.hpp"

namespace fairgrid::unrelated_machines {
namespace {

constexpr int least_width = 5;
/// With few jobs a machine, each job needs more choice.
constexpr int least_pairs = 3000;
constexpr int steps_from_afar = 100;
/// From multipliers that are nearly right.
constexpr int steps_from_nearby = 30;

}  // namespace

NarrowSearch::NarrowSearch(const Instance& instance, const TimePrices& prices, Incumbent& incumbent,
                           Random& random)
    : instance_(instance),
      prices_(prices),
      incumbent_(incumbent),
      random_(random),
      width_(std::min(instance.machines, std::max(least_width, least_pairs / instance.jobs()))) {}

std::int64_t NarrowSearch::least_work() const {
  constexpr std::int64_t work_for_a_listed_pair = 30'000;
  return work_for_a_listed_pair * width_ * instance_.jobs();
}

Decision NarrowSearch::offer(const Solution& machine_of, Time capacity) {
  incumbent_.offer(machine_of);
  return incumbent_.value() <= capacity ? Decision::found : Decision::unfinished;
}

Decision NarrowSearch::decide_on_all(Pairs pairs, Time capacity, Budget& budget) {
  PartialSchedule node(std::move(pairs), instance_.machines, capacity, capacity);
  if (!node.propagate(budget)) return Decision::refuted;
  KnapsackRelaxation relaxation(node, multipliers_);
  const Decision decision = relaxation.tighten(steps_from_nearby, budget);
  if (decision == Decision::found) return offer(relaxation.covering_schedule(), capacity);
  if (decision == Decision::unfinished) width_ = std::min(instance_.machines, width_ + 1);
  return decision;
}

Decision NarrowSearch::decide(Time capacity, Budget& budget) {
  if (multipliers_.empty()) multipliers_ = prices_.of_job;
  Pairs all = affordable_pairs(instance_, prices_, capacity);
  budget.spend(20 * std::ssize(instance_.times));
  PartialSchedule node(shortlist(all, prices_, width_, random_), instance_.machines, capacity,
                       capacity);
  if (!node.propagate(budget)) return decide_on_all(std::move(all), capacity, budget);
  KnapsackRelaxation relaxation(node, multipliers_);
  const bool is_again = std::exchange(last_capacity_, capacity) == capacity;
  Decision decision = relaxation.tighten(is_again ? steps_from_nearby : steps_from_afar, budget);
  while (decision == Decision::unfinished && !budget.stop().requested() && relaxation.closing_in())
    decision = relaxation.tighten(steps_from_afar, budget);
  if (decision == Decision::found) return offer(relaxation.covering_schedule(), capacity);
  relaxation.copy_multipliers_to(multipliers_);
  if (decision == Decision::refuted) return decide_on_all(std::move(all), capacity, budget);
  Repacking repacking(node, relaxation, budget);
  do {
    if (const auto schedule = repacking.attempt(random_, budget)) return offer(*schedule, capacity);
  } while (!budget.exhausted());
  return Decision::unfinished;
}

void NarrowSearch::work(Budget& budget) {
  constexpr Time small_gap = 8;
  while (!incumbent_.proven() && !budget.exhausted() && incumbent_.bound() != surviving_ &&
         incumbent_.value() - incumbent_.bound() <= small_gap) {
    surviving_ = incumbent_.bound();
    Budget once = budget.part(0);
    if (decide(surviving_, once) == Decision::refuted) incumbent_.tighten(surviving_ + 1);
  }
  close_gap(incumbent_, budget, [&](Time capacity) {
    // A failure just below the incumbent leaves nothing else to try.
    Budget part = budget.part(budget.left() / (capacity + 1 == incumbent_.value() ? 1 : 2));
    return decide(capacity, part);
  });
}

}  // namespace fairgrid::unrelated_machines
