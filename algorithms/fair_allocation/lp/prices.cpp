#include "algorithms/fair_allocation/lp/prices.hpp"

#include <limits>
#include <numeric>

#include "algorithms/core/portable_math.hpp"

namespace fairgrid::fair_allocation {
namespace {

Prices opening_prices(const Instance& instance, Goal goal) {
  Prices prices;
  for (int machine = 0; machine < instance.machines(); ++machine) {
    const auto& benefits = instance.benefits.on(machine);
    const auto& workloads = instance.workloads.on(machine);
    const double benefit = std::accumulate(benefits.begin(), benefits.end(), 0.0);
    const double work = std::accumulate(workloads.begin(), workloads.end(), 0.0);
    prices.benefit.push_back(goal == Goal::fairness ? 1 / benefit : 1);
    prices.work.push_back(work == 0 ? 0 : prices.benefit.back() * benefit / work / 2);
  }
  return prices;
}

/// Raises the price of work where a machine is overloaded, and of benefit where it scores low.
/// The steps multiply, so they need no scale and keep the prices positive.
void adjust(Prices& prices, const Instance& instance, Goal goal, const Market& market,
            double step) {
  std::vector<double> loads(instance.machines());
  std::vector<double> benefits(instance.machines());
  for (int job = 0; job < instance.jobs(); ++job) {
    const int machine = market.choices[job];
    if (machine < 0) continue;
    loads[machine] += instance.workload(machine, job);
    benefits[machine] += instance.benefit(machine, job);
  }
  const auto factor = [&](double ratio) { return 1 + step * (std::min(ratio, 2.0) - 1); };
  for (int machine = 0; machine < instance.machines(); ++machine) {
    const double capacity = instance.capacities[machine];
    // Work may have to become free, which small factors would never reach.
    const double load = factor(loads[machine] / capacity);
    prices.work[machine] *= load * load;
    if (goal == Goal::fairness) {
      prices.benefit[machine] /= factor(benefits[machine] / capacity / market.bound);
    }
  }
}

}  // namespace

Market market_at(const Instance& instance, Goal goal, const Prices& prices) {
  Market market{std::vector<int>(instance.jobs(), -1), std::vector<double>(instance.jobs())};
  double rent = 0;
  double weight = 0;
  for (int machine = 0; machine < instance.machines(); ++machine) {
    const double* benefits = instance.benefits.on(machine).data();
    const double* workloads = instance.workloads.on(machine).data();
    const double benefit_price = prices.benefit[machine];
    const double work_price = prices.work[machine];
    for (std::size_t job = 0; job < market.gains.size(); ++job) {
      const double gain = benefit_price * benefits[job] - work_price * workloads[job];
      market.choices[job] += (machine - market.choices[job]) * int{gain > market.gains[job]};
      market.gains[job] = std::max(market.gains[job], gain);
    }
    rent += work_price * instance.capacities[machine] * (1 + capacity_tolerance);
    weight += benefit_price * instance.capacities[machine];
  }
  market.bound = std::accumulate(market.gains.begin(), market.gains.end(), rent);
  if (goal == Goal::fairness) {
    market.bound = weight > 0 ? market.bound / weight : std::numeric_limits<double>::infinity();
  }
  return market;
}

Prices estimate_prices(const Instance& instance, Goal goal, Budget& budget) {
  const std::int64_t round_work = std::int64_t{2} * instance.jobs() * instance.machines();
  const auto rounds = std::clamp<std::int64_t>(budget.left() / round_work, 1, 100);
  const double decay = portable_pow(0.02, 1.0 / static_cast<double>(rounds));
  Prices prices = opening_prices(instance, goal);
  Prices best = prices;
  double lowest = std::numeric_limits<double>::infinity();
  double step = 0.25;
  for (int round = 0; round < rounds && !budget.exhausted(); ++round, step *= decay) {
    const Market market = market_at(instance, goal, prices);
    if (market.bound < lowest) {
      lowest = market.bound;
      best = prices;
    }
    adjust(prices, instance, goal, market, step);
    budget.spend(round_work);
  }
  return best;
}

}  // namespace fairgrid::fair_allocation
