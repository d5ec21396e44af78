#include <algorithm>
#include <cmath>
#include <tuple>

#include "algorithms/proof/pricing.hpp"
#include "algorithms/relaxation/volume.hpp"

namespace fairgrid::proof {
namespace {

/// Large enough that rounding to whole prices loses nothing of note.
constexpr double mean_price = 100'000;
constexpr int weighting_rounds = 400;
constexpr VolumeRules volume_rules{.steps = 121,
                                   .first_factor = 0.175,
                                   .growth = 1.15,
                                   .decay = 0.66,
                                   .patience = 5,
                                   .overshoot = 0.1 * mean_price,
                                   .least_weight = 0.06,
                                   .most_weight = 0.06};

/// The duals of the assignment LP: overloaded machines grow dearer, and each job costs what its
/// cheapest machine charges.
std::vector<double> assignment_prices(const OpenCase& open, Stop stop) {
  const std::vector<Twins>& groups = open.groups();
  std::vector<double> rates(groups.size(), 1);
  std::vector<double> prices;
  std::vector<std::size_t> cheapest(open.jobs());
  for (int round = 0; round < weighting_rounds; ++round) {
    if (stop.requested()) throw GaveUp();
    prices.assign(open.jobs(), INFINITY);
    for (std::size_t group = 0; group < groups.size(); ++group) {
      for (const int job : groups[group].jobs) {
        const double charge = rates[group] * static_cast<double>(groups[group].column->work[job]);
        if (charge < prices[job]) std::tie(prices[job], cheapest[job]) = std::pair(charge, group);
      }
    }
    std::vector<double> loads(groups.size());
    for (const int job : open.free_jobs())
      loads[cheapest[job]] += static_cast<double>(groups[cheapest[job]].column->work[job]);
    for (std::size_t group = 0; group < groups.size(); ++group) {
      const double room = static_cast<double>(groups[group].room + 1) *
                          static_cast<double>(groups[group].machines.size());
      rates[group] *= 1 + std::min(loads[group] / room - 1, 1.0) * 2 / (round + 10);
    }
  }
  return prices;
}

Prices rounded(const OpenCase& open, std::vector<double>& prices) {
  double total = 0;
  for (const int job : open.free_jobs()) total += prices[job] = std::max(prices[job], 0.0);
  const double scale =
      total > 0 ? mean_price * static_cast<double>(open.free_jobs().size()) / total : 0;
  Prices whole(open.jobs());
  for (const int job : open.free_jobs()) whole[job] = std::llround(prices[job] *= scale);
  return whole;
}

class AppraisingOracle final : public PackingOracle {
 public:
  AppraisingOracle(const OpenCase& open, Stop stop)
      : found{{}, std::vector(open.groups().size(), std::vector<double>(open.jobs()))},
        open_(open),
        stop_(stop) {}

  std::optional<double> surplus_at(std::vector<double>& prices,
                                   std::vector<double>& shortfall) override {
    latest_ = appraise(open_, rounded(open_, prices), stop_);
    if (latest_.refutes()) {
      found.best = latest_;
      return -1;
    }
    for (const int job : open_.free_jobs()) shortfall[job] = 1;
    for (std::size_t index = 0; const Twins& group : open_.groups()) {
      for (const int job : latest_.sets[index++])
        shortfall[job] -= static_cast<double>(group.machines.size());
    }
    return static_cast<double>(latest_.surplus);
  }

  void blend(double weight, bool is_best) override {
    for (std::size_t index = 0; const Twins& group : open_.groups()) {
      std::vector<double>& shares = found.shares[index];
      for (const int job : group.jobs) shares[job] *= 1 - weight;
      for (const int job : latest_.sets[index++])
        shares[job] += weight * static_cast<double>(group.machines.size());
    }
    if (is_best) found.best = std::move(latest_);
  }

  Pricing found;

 private:
  const OpenCase& open_;
  Stop stop_;
  Appraisal latest_;
};

}  // namespace

Pricing price_by_volume(const OpenCase& open, Hints& hints, Stop stop) {
  if (hints.prices.empty()) hints.prices = assignment_prices(open, stop);
  AppraisingOracle oracle(open, stop);
  VolumeMethod().run(oracle, open.free_jobs(), hints.prices, volume_rules);
  return std::move(oracle.found);
}

}  // namespace fairgrid::proof
