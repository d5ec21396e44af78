// A machine's price is the cheapest free slot to which it could pass a job, along any path. In an
// optimal assignment no slot in use costs more than that, which makes the prices optimal duals.
#include <fmt/format.h>

#include <numeric>

#include "algorithms/core/names.hpp"
#include "algorithms/semi_matching/paper/methods.hpp"
#include "algorithms/semi_matching/problem.hpp"

namespace fairgrid::semi_matching {
namespace {

std::vector<double> machine_prices(const Instance& instance, const Costs& costs,
                                   const Schedule& schedule) {
  std::vector<std::vector<int>> givers(instance.machines);
  for (int job = 0; job < instance.jobs(); ++job) {
    for (const int machine : instance.eligible(job))
      givers[machine].push_back(schedule.machine_of(job));
  }
  const auto next_slot = [&](int machine) {
    return costs.slot(machine, schedule.load(machine) + 1);
  };
  std::vector<int> order(instance.machines);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, next_slot);
  std::vector<double> prices(instance.machines, infinity);
  for (const int cheapest : order) {
    const double price = next_slot(cheapest);
    for (std::vector<int> reached{cheapest}; !reached.empty();) {
      const int machine = reached.back();
      reached.pop_back();
      if (prices[machine] <= price) continue;
      prices[machine] = price;
      reached.insert(reached.end(), givers[machine].begin(), givers[machine].end());
    }
  }
  return prices;
}

}  // namespace

std::optional<std::string> certify(const Instance& instance, SolutionView machine_of, Stop stop) {
  if (!is_integral(instance.cost)) throw InputError("a certificate needs whole costs");
  const Costs costs(instance);
  Schedule schedule(instance, {machine_of.begin(), machine_of.end()});
  const double objective = costs.objective(schedule.loads());
  Budget budget(Budget::unlimited, stop);
  if (!cancel_all_paths(instance, costs, schedule, budget)) return std::nullopt;
  if (costs.objective(schedule.loads()) != objective)
    throw InvalidAnswer("the search for a proof found a better solution");

  std::vector<double> prices = machine_prices(instance, costs, schedule);
  if (instance.goal == Goal::sum) {
    // A machine with no free slot in reach has no price of its own.
    for (const double top = std::max(0.0, schedule.peak(costs)); double& price : prices)
      price = std::min(price, top);
    std::vector<std::string> whole;
    whole.reserve(prices.size());
    for (const double price : prices) whole.push_back(fmt::format("{:.0f}", price));
    return fmt::format(R"({{"prices": [{}]}})", join(whole, ","));
  }
  std::vector<int> cut;
  for (int machine = 0; machine < instance.machines; ++machine) {
    if (prices[machine] >= objective) cut.push_back(machine);
  }
  return fmt::format(R"({{"cut": [{}]}})", join(cut, ","));
}

}  // namespace fairgrid::semi_matching
