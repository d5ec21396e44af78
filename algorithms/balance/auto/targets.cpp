#include "algorithms/balance/auto/targets.hpp"

#include <cassert>
#include <cmath>
#include <numeric>

#include "algorithms/balance/auto/counting.hpp"
#include "algorithms/search/sorting.hpp"

namespace fairgrid::balance {
namespace {

constexpr double endless = HUGE_VAL;

double above(double number) { return std::nextafter(number, endless); }
double below(double number) { return std::nextafter(number, -endless); }

/// The most work, up to the total, with which the machine stays within the load; -1 if none does.
Size most_work(const Instance& instance, Size total, int machine, double load) {
  const double speed = static_cast<double>(instance.speeds.of(machine, instance.speed_unit)) /
                       static_cast<double>(instance.speed_unit);
  const double guess = load * speed - static_cast<double>(instance.initial_loads.of(machine, 0));
  auto work = static_cast<Size>(std::clamp(guess, -1.0, static_cast<double>(total)));
  while (work < total && instance.load(machine, work + 1) <= load) ++work;
  while (work >= 0 && instance.load(machine, work) > load) --work;
  return work;
}

/// The highest load whose difference from the floor, as the check rounds it, is within the spread.
double roof_for(double floor, double spread) {
  double roof = floor + spread;
  while (above(roof) - floor <= spread) roof = above(roof);
  while (roof - floor > spread) roof = below(roof);
  return roof;
}

}  // namespace

LoadRange load_range(const Instance& instance, const Model& model, SolutionView machine_of) {
  std::vector<Size> work(model.machines);
  for (int item = 0; item < model.size(); ++item) work[machine_of[item]] += model.work(item);
  LoadRange range{endless, 0};
  for (int machine = 0; machine < model.machines; ++machine) {
    const double load = instance.load(machine, work[machine]);
    range = {std::min(range.smallest, load), std::max(range.largest, load)};
  }
  return range;
}

void confine(const Instance& instance, const Model& model, LoadRange range, Limits& limits) {
  const Size total = model.total(work_dimension);
  for (int machine = 0; machine < model.machines; ++machine) {
    Size& least = limits.least[machine][work_dimension];
    Size& most = limits.most[machine][work_dimension];
    if (range.smallest > 0)
      least = std::max(least, most_work(instance, total, machine, below(range.smallest)) + 1);
    most = std::min(most, most_work(instance, total, machine, range.largest));
  }
}

std::optional<double> cost_of(const Instance& instance, const Question& rules,
                              SolutionView machine_of) {
  if (!meets(rules.model, rules.limits, machine_of)) return std::nullopt;
  if (instance.goal == Goal::fewest) {
    std::vector<Size> counts(instance.machines);
    for (int item = 0; item < rules.model.size(); ++item)
      counts[machine_of[item]] += rules.model.needs[item][count_dimension];
    std::erase(counts, 0);
    if (instance.equal_counts && std::ranges::max(counts) - std::ranges::min(counts) > 1) return {};
    return counts.size();
  }
  const auto [smallest, largest] = load_range(instance, rules.model, machine_of);
  if (instance.goal == Goal::spread) return largest - smallest;
  return instance.goal == Goal::largest ? largest : -smallest;
}

double counting_bound(const Instance& instance) {
  const Translation rules(instance);
  Budget budget;
  Targets targets(instance, rules, budget);
  const double bound = targets.incumbent.bound();
  // Where there is no schedule, any bound holds.
  return std::isfinite(bound) ? objective_for(instance.goal, bound) : 0;
}

Targets::Targets(const Instance& instance, const Question& rules, Budget& budget)
    : instance_(instance), rules_(rules), model_(rules.model), budget_(budget) {
  for (int machine = 0; machine < model_.machines; ++machine)
    ceiling_ = std::max(ceiling_, instance.load(machine, model_.total(work_dimension)));
  extremes_ = {ceiling_, 0};
  incumbent.credit("counting");
  incumbent.tighten(instance.goal == Goal::fewest     ? 1
                    : instance.goal == Goal::smallest ? -ceiling_
                                                      : 0);
  if (!narrowed(rules.limits)) {
    incumbent.tighten(endless);
  } else if (instance.goal != Goal::fewest) {
    bound_extremes();
  }
  count();
}

/// The least load from this one on that some machine could have.
double Targets::load_at_least(double load) const {
  if (!instance_.speeds) return std::ceil(load);
  const Size total = model_.total(work_dimension);
  double least = endless;
  for (int machine = 0; machine < model_.machines; ++machine) {
    const Size work = most_work(instance_, total, machine, below(load)) + 1;
    if (work <= total) least = std::min(least, instance_.load(machine, work));
  }
  return least;
}

double Targets::load_at_most(double load) const {
  if (!instance_.speeds) return std::floor(load);
  double most = -endless;
  for (int machine = 0; machine < model_.machines; ++machine) {
    const Size work = most_work(instance_, model_.total(work_dimension), machine, load);
    if (work >= 0) most = std::max(most, instance_.load(machine, work));
  }
  return most;
}

double Targets::cost_above(double target) const {
  if (instance_.goal == Goal::largest) return load_at_least(above(target));
  if (instance_.goal == Goal::smallest) return -load_at_most(below(-target));
  return instance_.goal == Goal::spread && instance_.speeds ? above(target)
                                                            : std::floor(target) + 1;
}

double Targets::rounded(double target) const {
  if (instance_.goal == Goal::largest) return load_at_most(target);
  if (instance_.goal == Goal::smallest) return -load_at_least(-target);
  return instance_.goal == Goal::spread && instance_.speeds ? target : std::floor(target);
}

double Targets::just_past() const {
  if (!has_schedule()) return endless;
  return instance_.speeds && instance_.goal != Goal::fewest ? below(incumbent.value())
                                                            : incumbent.value() - 1;
}

Limits Targets::limits_within(LoadRange range) const {
  Limits limits = rules_.limits;
  confine(instance_, model_, range, limits);
  return limits;
}

/// With equal counts these hold every schedule on just so many machines, and else on up to so many.
Limits Targets::limits_using(int machines) const {
  Limits limits = rules_.limits;
  limits.most_used = machines;
  for (int machine = 0; machine < model_.machines && instance_.equal_counts; ++machine) {
    Size& least = limits.least[machine][count_dimension];
    Size& most = limits.most[machine][count_dimension];
    least = std::max<Size>(least, instance_.jobs() / machines);
    most = std::min<Size>(most, (instance_.jobs() - 1) / machines + 1);
  }
  return limits;
}

/// Where one set of limits is enough.
Limits Targets::limits_for(double target) const {
  if (target == endless) return rules_.limits;
  if (instance_.goal == Goal::fewest) return limits_using(static_cast<int>(target));
  return limits_within(instance_.goal == Goal::largest ? LoadRange{0, target}
                                                       : LoadRange{-target, endless});
}

std::optional<Limits> Targets::narrowed(Limits limits) const {
  budget_.spend(Size{100} * model_.dimensions * model_.machines + 2 * Size{model_.size()});
  if (!narrow(model_, limits)) return std::nullopt;
  for (const Weighing& weighing : weighings) {
    if (weighing.refutes(limits)) return std::nullopt;
  }
  return limits;
}

void Targets::bound_extremes() {
  const Stop stop = budget_.stop();
  for (double open = ceiling_;
       instance_.goal != Goal::smallest && extremes_.largest < open && !stop.requested();) {
    const double load = std::min(std::midpoint(extremes_.largest, open), below(open));
    if (narrowed(limits_within({0, load}))) {
      open = load_at_most(load);
    } else {
      extremes_.largest = load_at_least(above(load));
    }
  }
  for (double open = 0;
       instance_.goal != Goal::largest && open < extremes_.smallest && !stop.requested();) {
    const double load = std::max(std::midpoint(open, extremes_.smallest), above(open));
    if (narrowed(limits_within({load, endless}))) {
      open = load_at_least(load);
    } else {
      extremes_.smallest = load_at_most(below(load));
    }
  }
  learn(extremes_);
}

void Targets::learn(LoadRange extremes) {
  extremes_ = {std::min(extremes_.smallest, extremes.smallest),
               std::max(extremes_.largest, extremes.largest)};
  if (instance_.goal == Goal::largest) incumbent.tighten(extremes_.largest);
  if (instance_.goal == Goal::smallest) incumbent.tighten(-extremes_.smallest);
  if (instance_.goal == Goal::spread) incumbent.tighten(extremes_.largest - extremes_.smallest);
}

void Targets::count() {
  constexpr int most_steps = 60;
  if (incumbent.proven()) return;
  if (!weighings.empty() && instance_.goal != Goal::fewest) bound_extremes();
  const double highest = instance_.goal == Goal::fewest     ? model_.machines
                         : instance_.goal == Goal::smallest ? 0
                                                            : ceiling_;
  double open = std::min(incumbent.value(), highest);
  // With speeds, spreads lie so close that a refuted one barely raises the bound.
  const double grain = instance_.speeds && instance_.goal == Goal::spread ? 1e-3 : 0;
  for (int step = 0;
       step < most_steps && incumbent.bound() < open * (1 - grain) && !budget_.stop().requested();
       ++step) {
    const double target = step == 0 ? incumbent.bound() : std::midpoint(incumbent.bound(), open);
    if (decide(target, {}) == Decision::refuted) continue;
    open = rounded(target);
  }
}

bool Targets::offer(SolutionView machine_of) {
  budget_.spend(20 * (Size{model_.size()} + model_.machines));
  const std::optional<double> cost = cost_of(instance_, rules_, machine_of);
  return cost && incumbent.offer(machine_of, *cost);
}

/// With no search, only counting is asked.
SearchResult Targets::ask(const Limits& limits, const Search& search, bool is_relaxed) {
  const std::optional<Limits> tight = narrowed(limits);
  if (!tight) return {Decision::refuted};
  if (!search) return {};
  SearchResult result = search({limits, *tight, is_relaxed});
  if (result.decision == Decision::found) {
    assert(meets(model_, limits, result.solution));
    offer(result.solution);
  }
  return result;
}

Decision Targets::decide(double target, const Search& search) {
  Decision decision = Decision::unfinished;
  if (instance_.goal == Goal::fewest && instance_.equal_counts) {
    const double most = std::min(model_.machines, model_.size());
    decision = decide_equal_counts(static_cast<int>(std::min(target, most)), search);
  } else if (instance_.goal == Goal::spread && target != endless) {
    decision = decide_floors(floors_for(target), target, search);
  } else {
    decision = ask(limits_for(target), search).decision;
  }
  if (decision == Decision::refuted)
    incumbent.tighten(target == endless ? endless : cost_above(target));
  return decision;
}

/// A schedule on few machines says nothing about one on more, so each number is asked.
Decision Targets::decide_equal_counts(int machines, const Search& search) {
  refuted_counts_.resize(model_.machines + 1);
  Decision decision = Decision::refuted;
  const auto fewest = static_cast<int>(incumbent.bound());
  for (int used = fewest, open = 0; used <= machines; ++used) {
    if (refuted_counts_[used]) continue;
    if (open == (search ? 3 : 1) || budget_.exhausted()) return Decision::unfinished;
    const Decision here = ask(limits_using(used), search).decision;
    if (here == Decision::found) return here;
    refuted_counts_[used] = here == Decision::refuted;
    open += static_cast<int>(here == Decision::unfinished);
    decision = std::max(decision, here);
    if (decision == Decision::refuted) incumbent.tighten(used + 1);
  }
  return decision;
}

/// The smallest loads that a schedule with this spread could have.
LoadRange Targets::floors_for(double spread) const {
  return {std::max(0.0, extremes_.largest * (1 - 1e-15) - spread), extremes_.smallest};
}

/// Schedules whose smallest load is among the floors have every load between the lowest floor and
/// the roof of the highest. Floors are halved until that range is little wider than the spread.
Decision Targets::decide_floors(LoadRange floors, double spread, const Search& search) {
  const double lowest = load_at_least(floors.smallest);
  const double highest = load_at_most(floors.largest);
  if (lowest > highest) return Decision::refuted;
  const LoadRange range{lowest, roof_for(highest, spread)};
  const auto holds_it = [&](LoadRange refuted) {
    return refuted.smallest <= range.smallest && range.largest <= refuted.largest;
  };
  if (range.largest < extremes_.largest || std::ranges::any_of(refuted_ranges_, holds_it))
    return Decision::refuted;
  if (budget_.stop().requested()) return Decision::unfinished;

  const bool is_narrow = lowest == highest || (search && 2 * (highest - lowest) <= spread);
  const SearchResult result =
      ask(limits_within(range), is_narrow ? search : Search(), lowest < highest);
  if (result.decision == Decision::refuted && search && is_narrow) refuted_ranges_.push_back(range);
  if (result.decision == Decision::refuted) return Decision::refuted;
  if (incumbent.value() <= spread) return Decision::found;
  if (result.decision == Decision::unfinished && lowest == highest) return Decision::unfinished;

  const double middle = std::min(std::midpoint(lowest, highest), below(highest));
  std::array halves{LoadRange{lowest, middle}, LoadRange{above(middle), highest}};
  // A search ends at the first floor that it cannot refute, so that should not always be the same.
  if (search && order_.chance(0.5)) std::swap(halves[0], halves[1]);
  const Decision first = decide_floors(halves[0], spread, search);
  return first == Decision::refuted ? decide_floors(halves[1], spread, search) : first;
}

/// The floor that counting leaves open, and that lies next to the one wanted.
std::optional<Limits> Targets::aim_at_floor(LoadRange floors, double spread, double wanted) {
  const double lowest = load_at_least(floors.smallest);
  const double highest = load_at_most(floors.largest);
  if (lowest > highest || budget_.exhausted()) return std::nullopt;
  std::optional<Limits> limits = narrowed(limits_within({lowest, roof_for(highest, spread)}));
  if (!limits || lowest == highest) return limits;
  const double middle = std::min(std::midpoint(lowest, highest), below(highest));
  std::array halves{LoadRange{lowest, middle}, LoadRange{above(middle), highest}};
  if (wanted > middle) std::swap(halves[0], halves[1]);
  limits = aim_at_floor(halves[0], spread, wanted);
  return limits ? limits : aim_at_floor(halves[1], spread, wanted);
}

/// Keeps the incumbent's fullest machines open. Where machines differ, chance has a say.
std::optional<Limits> Targets::aim_at_machines(int machines, Random& random) {
  const bool are_alike = machine_classes(model_, rules_.limits).size() == 1;
  std::vector<Keyed> fills;
  fills.reserve(model_.machines);
  for (int machine = 0; machine < model_.machines; ++machine) fills.emplace_back(0, machine);
  for (int item = 0; has_schedule() && item < model_.size(); ++item) {
    for (int dimension = 0; dimension < model_.dimensions; ++dimension) {
      fills[incumbent.solution()[item]].first -=
          static_cast<double>(model_.needs[item][dimension]) /
          static_cast<double>(model_.total(dimension) + 1);
    }
  }
  for (int attempt = 0; attempt < (are_alike ? 1 : 20); ++attempt) {
    std::vector<int> order = sorted_by_key(fills, {});
    for (int swaps = are_alike || machines == model_.machines ? 0 : random.below(3 + attempt);
         swaps > 0; --swaps)
      std::swap(order[random.below(machines)],
                order[random.between(machines, model_.machines - 1)]);
    Limits limits = limits_using(machines);
    for (const int machine : std::span(order).subspan(machines)) limits.close(machine);
    if (auto tight = narrowed(std::move(limits))) return tight;
  }
  return std::nullopt;
}

std::optional<Limits> Targets::aim_at(double target, Random& random) {
  if (instance_.goal == Goal::fewest) {
    const Size most = std::min(model_.machines, model_.size());
    if (target != endless) return aim_at_machines(static_cast<int>(target), random);
    // More machines leave more room, but may have too few jobs each.
    const auto least = std::min(most, static_cast<Size>(incumbent.bound()));
    const bool needs_jobs = instance_.equal_counts || instance_.min_jobs;
    return aim_at_machines(needs_jobs ? random.between(least, std::min(most, 2 * least)) : most,
                           random);
  }
  if (instance_.goal != Goal::spread || target == endless) return narrowed(limits_for(target));
  const LoadRange now = load_range(instance_, model_, incumbent.solution());
  const LoadRange floors = floors_for(target);
  const std::array wanted{now.smallest, now.largest - target,
                          random.real(floors.smallest, floors.largest)};
  return aim_at_floor(floors, target, wanted.at(random.below(3)));
}

}  // namespace fairgrid::balance
