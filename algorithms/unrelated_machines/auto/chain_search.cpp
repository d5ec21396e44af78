#include "algorithms/unrelated_machines/auto/chain_search.hpp"

#include <algorithm>

namespace fairgrid::unrelated_machines {
namespace {

constexpr int no_link = -1;
constexpr int longest_chain = 6;
/// How many chains of each length are extended.
constexpr std::size_t beam_width = 8;
constexpr std::size_t most_residents_tried = 64;
constexpr int longest_freeze = 4;
/// Chains from a machine that is not overloaded free up room for those that are.
constexpr double chance_of_any_source = 0.3;

// Weights, as multiples of their machines' prices.
constexpr double weight_growth = 1.08;
constexpr double least_weight = 0.1;
constexpr double largest_mean_weight = 6;

std::uint64_t bit_of(int machine) { return std::uint64_t{1} << (machine % 64); }

}  // namespace

ChainSearch::ChainSearch(const Instance& instance, const TimePrices& prices, Random& random)
    : instance_(instance),
      prices_(prices),
      random_(random),
      weights_(instance.machines),
      frozen_until_(instance.jobs()) {
  for (int machine = 0; machine < instance.machines; ++machine)
    weights_[machine] = unit_price(machine);
}

void ChainSearch::restart(Pairs shortlist, Solution machine_of) {
  shortlist_ = std::move(shortlist);
  machine_of_ = std::move(machine_of);
  loads_.assign(instance_.machines, 0);
  residents_.assign(instance_.machines, {});
  for (int job = 0; job < instance_.jobs(); ++job) {
    const int machine = machine_of_[job];
    const Time time = instance_.time(job, machine);
    loads_[machine] += time;
    if (std::ranges::any_of(shortlist_.of(job),
                            [&](const Pair& pair) { return pair.machine != machine; })) {
      residents_[machine].push_back({job, time});
    }
  }
}

/// A machine can be all but free, and its overload must still weigh something.
double ChainSearch::unit_price(int machine) const {
  return std::max(prices_.of_machine[machine], 1e-3 / instance_.machines);
}

std::span<const ChainSearch::Resident> ChainSearch::sample_residents(int machine) {
  const std::span<const Resident> all = residents_[machine];
  if (all.size() <= most_residents_tried) return all;
  const std::size_t first = std::min(random_.below(all.size()), all.size() - most_residents_tried);
  return all.subspan(first, most_residents_tried);
}

double ChainSearch::cost(int machine, Time load) const {
  return prices_.cost(machine, load) +
         weights_[machine] * static_cast<double>(std::max<Time>(0, load - target_));
}

/// The beam stays in order of rank, with one link for each job.
void ChainSearch::keep_in_beam(const Link& link) {
  auto place = std::ranges::find(beam_, link.job, &Link::job);
  if (place == beam_.end()) {
    if (beam_.size() < beam_width) beam_.push_back(link);
    place = beam_.end() - 1;
  } else if (place->rank <= link.rank) {
    return;
  }
  for (; place != beam_.begin() && (place - 1)->rank > link.rank; --place) *place = *(place - 1);
  *place = link;
}

/// Tries the link's job on each machine of its shortlist, alone or in place of each resident.
void ChainSearch::extend(int index, int source, Budget& budget) {
  const Link link = links_[index];
  const double source_cost = cost(source, link.source_load) - prices_.of_place[source];
  const double source_room =
      prices_.cost(source, target_ - link.source_load) + prices_.of_place[source];
  for (const auto [job, machine, time] : shortlist_.of(link.job)) {
    if (machine == source || (link.visited & bit_of(machine)) != 0) continue;
    const double before = link.change - cost(machine, loads_[machine]);
    const Time load = loads_[machine] + time;
    const double shifted = before + cost(machine, load) + prices_.of_place[machine];
    if (shifted < best_.change) best_ = {link, machine, shifted};

    const auto residents = sample_residents(machine);
    budget.spend(10 + 5 * std::ssize(residents));
    for (const Resident& ejected : residents) {
      const double change = before + cost(machine, load - ejected.time);
      const double price = prices_.of_job[ejected.job];
      if (change + price >= best_.change || frozen_until_[ejected.job] > moves_) continue;
      // A job too large for the room at the source will be hard to place.
      const double rank = change + price + std::max(0.0, price - source_room);
      const Link next{ejected.job, index, link.visited | bit_of(machine),
                      change,      rank,  link.source_load};
      const Time at_source = instance_.time(ejected.job, source);
      const double closed = change + cost(source, link.source_load + at_source) - source_cost;
      if (closed < best_.change && at_source != forbidden) best_ = {next, source, closed};
      if (beam_.size() < beam_width || rank < beam_.back().rank) keep_in_beam(next);
    }
  }
}

/// Beam search for the chain from this machine that lowers the cost most. False if none does.
bool ChainSearch::find_chain(int source, Budget& budget) {
  const double rounding = 1e-12 * unit_price(source) * static_cast<double>(loads_[source] + 1);
  best_ = {.machine = no_machine, .change = -rounding};
  links_.clear();
  for (const auto [job, time] : sample_residents(source)) {
    if (frozen_until_[job] > moves_) continue;
    const Time load = loads_[source] - time;
    links_.push_back({job, no_link, 0,
                      cost(source, load) - cost(source, loads_[source]) - prices_.of_place[source],
                      0, load});
  }
  int next = 0;
  for (int length = 0; length < longest_chain && next < std::ssize(links_); ++length) {
    beam_.clear();
    for (; next < std::ssize(links_); ++next) extend(next, source, budget);
    links_.insert(links_.end(), beam_.begin(), beam_.end());
  }
  return best_.machine != no_machine;
}

void ChainSearch::move(int job, int machine) {
  auto& old = residents_[machine_of_[job]];
  const auto place = std::ranges::find(old, job, &Resident::job);
  loads_[machine_of_[job]] -= place->time;
  *place = old.back();
  old.pop_back();
  const Time time = instance_.time(job, machine);
  residents_[machine].push_back({job, time});
  loads_[machine] += time;
  machine_of_[job] = machine;
  frozen_until_[job] = moves_ + 1 + random_.below(longest_freeze);
}

void ChainSearch::apply_chain() {
  int machine = best_.machine;
  for (Link link = best_.last;; link = links_[link.previous]) {
    const int vacated = machine_of_[link.job];
    move(link.job, machine);
    if (link.previous == no_link) return;
    machine = vacated;
  }
}

std::optional<int> ChainSearch::pick_overloaded() {
  const auto overloaded = [&](Time load) { return load > target_; };
  const auto count = std::ranges::count_if(loads_, overloaded);
  if (count == 0) return std::nullopt;
  auto skipped = random_.below(count);
  int machine = 0;
  while (!overloaded(loads_[machine]) || skipped-- > 0) ++machine;
  return machine;
}

/// Once the weights have reached their largest mean, one grows at the others' expense.
void ChainSearch::raise_weight(int machine) {
  weights_[machine] *= weight_growth;
  double sum = 0;
  for (int other = 0; other < instance_.machines; ++other)
    sum += weights_[other] / unit_price(other);
  const double decay = std::min(1.0, largest_mean_weight * instance_.machines / sum);
  for (int other = 0; other < instance_.machines; ++other) {
    weights_[other] = std::max(weights_[other] * decay, least_weight * unit_price(other));
  }
}

bool ChainSearch::reach(Time target, Incumbent& incumbent, Budget& budget) {
  target_ = target;
  do {
    if (std::ranges::max(loads_) < incumbent.value()) {
      incumbent.offer(machine_of_);
      budget.spend(instance_.jobs());
    }
    const std::optional<int> overloaded = pick_overloaded();
    if (!overloaded) return true;
    const bool any = random_.chance(chance_of_any_source);
    ++moves_;
    if (find_chain(any ? random_.below(instance_.machines) : *overloaded, budget)) {
      apply_chain();
    } else if (!any) {
      raise_weight(*overloaded);
    }
  } while (budget.spend(50 + 3 * instance_.machines));
  return false;
}

}  // namespace fairgrid::unrelated_machines
