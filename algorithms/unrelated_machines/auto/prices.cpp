#include "algorithms/unrelated_machines/auto/prices.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "algorithms/unrelated_machines/bounds.hpp"

namespace fairgrid::unrelated_machines {
namespace {

constexpr double infinite_cost = std::numeric_limits<double>::infinity();

void normalise(std::vector<double>& prices) {
  constexpr double least_share = 1e-30;
  const double sum = std::accumulate(prices.begin(), prices.end(), 0.0);
  for (double& price : prices) price = std::max(price / sum, least_share);
}

bool fits(Time time, Time capacity) { return time != forbidden && time <= capacity; }

TimePrices evaluate(const Instance& instance, Time capacity, std::vector<double> of_machine,
                    std::vector<double> of_place = {}) {
  of_place.resize(instance.machines);
  TimePrices prices{std::move(of_machine), std::move(of_place),
                    std::vector<double>(instance.jobs()), 0, Solution(instance.jobs())};
  for (int job = 0; job < instance.jobs(); ++job) {
    double least = infinite_cost;
    for (int machine = 0; machine < instance.machines; ++machine) {
      const Pair pair{job, machine, instance.time(job, machine)};
      if (!fits(pair.time, capacity) || prices.cost(pair) >= least) continue;
      least = prices.cost(pair);
      prices.cheapest[job] = machine;
    }
    prices.of_job[job] = least;
    prices.total += least;
  }
  return prices;
}

template <class Predicate>
Pairs select_pairs(const Instance& instance, Time capacity, Predicate wanted) {
  Pairs pairs;
  for (int job = 0; job < instance.jobs(); ++job) {
    for (int machine = 0; machine < instance.machines; ++machine) {
      const Pair pair{job, machine, instance.time(job, machine)};
      if (fits(pair.time, capacity) && wanted(pair)) pairs.add(pair);
    }
    pairs.end_job();
  }
  return pairs;
}

/// Prices in proportion to speed, which are optimal for identical and proportional machines.
std::vector<double> prices_by_speed(const Instance& instance) {
  std::vector<double> totals(instance.machines);
  std::vector<double> prices(instance.machines);
  for (int job = 0; job < instance.jobs(); ++job) {
    for (int machine = 0; machine < instance.machines; ++machine) {
      if (!instance.allows(job, machine)) continue;
      totals[machine] += static_cast<double>(instance.time(job, machine));
      ++prices[machine];
    }
  }
  for (int machine = 0; machine < instance.machines; ++machine) {
    prices[machine] = std::max(1.0, prices[machine]) / std::max(1.0, totals[machine]);
  }
  normalise(prices);
  return prices;
}

/// Sends each job to its cheapest pair, and returns the total cost.
double load_cheapest(const Pairs& pairs, const std::vector<double>& prices,
                     std::vector<double>& loads) {
  std::ranges::fill(loads, 0);
  double total = 0;
  for (int job = 0; job < pairs.jobs(); ++job) {
    const Pair* cheapest = pairs.of(job).data();
    double least = infinite_cost;
    for (const Pair& pair : pairs.of(job)) {
      const double cost = prices[pair.machine] * static_cast<double>(pair.time);
      cheapest = cost < least ? &pair : cheapest;
      least = std::min(least, cost);
    }
    loads[cheapest->machine] += static_cast<double>(cheapest->time);
    total += least;
  }
  return total;
}

/// Raises the prices of busy machines and lowers the others', each by at most `rate` a step. The
/// steps are relative, since prices can differ a hundredfold. Returns the best prices seen.
std::vector<double> adjust(const Pairs& pairs, std::vector<double> prices, double rate,
                           Budget& budget) {
  constexpr int steps = 24;
  // Damps the swing of jobs between two machines of nearly equal price.
  constexpr double momentum = 0.6;
  std::vector<double> best = prices;
  double best_total = 0;
  std::vector<double> loads(prices.size());
  std::vector<double> drift(prices.size());
  for (int step = 0; step < steps && budget.spend(2 * pairs.size()); ++step) {
    const double total = load_cheapest(pairs, prices, loads);
    if (total > best_total) {
      best_total = total;
      best = prices;
    }
    double largest = 0;
    for (std::size_t machine = 0; machine < prices.size(); ++machine) {
      drift[machine] = momentum * drift[machine] + std::min(loads[machine] - total, total);
      largest = std::max(largest, std::abs(drift[machine]));
    }
    if (largest == 0) break;
    for (std::size_t machine = 0; machine < prices.size(); ++machine) {
      prices[machine] *= 1 + rate * drift[machine] / largest;
    }
    normalise(prices);
  }
  return best;
}

}  // namespace

TimePrices find_prices(const Instance& instance, Time capacity, Budget& budget) {
  TimePrices best = evaluate(instance, capacity, prices_by_speed(instance));
  // Each stage takes shorter steps, among the few pairs that such steps can make cheapest.
  constexpr double first_rate = 0.2;
  constexpr double rate_decay = 0.6;
  constexpr double steps_of_reach = 12;
  const double finest_rate = std::max(1e-6, 0.02 / (best.total + 1));
  for (double rate = first_rate; rate > finest_rate && budget.spend(2 * std::ssize(instance.times));
       rate *= rate_decay) {
    const Pairs close = select_pairs(instance, capacity, [&](const Pair& pair) {
      return best.reduced_cost(pair) <= steps_of_reach * rate * best.of_job[pair.job];
    });
    TimePrices next = evaluate(instance, capacity, adjust(close, best.of_machine, rate, budget));
    if (next.total > best.total) best = std::move(next);
  }
  return best;
}

TimePrices prices_with_places(const Instance& instance, Time capacity, std::span<const int> limits,
                              std::vector<double> of_machine, std::vector<double> of_place) {
  // A guess may be 0, or negative within Clp's tolerance.
  constexpr double least_price = 1e-12;
  for (double& price : of_machine) price = std::max(price, least_price);
  for (double& price : of_place) price = std::max(price, 0.0);
  normalise(of_machine);
  TimePrices prices = evaluate(instance, capacity, std::move(of_machine), std::move(of_place));
  const double places =
      std::inner_product(limits.begin(), limits.end(), prices.of_place.begin(), 0.0);
  // A difference has the rounding errors of both its sums, however small it is.
  prices.total -= places + 2 * rounding_error(instance) * (prices.total + places);
  return prices;
}

Pairs affordable_pairs(const Instance& instance, const TimePrices& prices, Time capacity) {
  const double error = rounding_error(instance);
  return select_pairs(instance, capacity, [&](const Pair& pair) {
    return (prices.total + prices.reduced_cost(pair)) * (1 - error) <=
           static_cast<double>(capacity);
  });
}

}  // namespace fairgrid::unrelated_machines
