#include <algorithm>
#include <cmath>

#include <tuple>
#include "algorithms/proof/pricing.hpp"

namespace fairgrid::proof {
namespace {

/// Large enough that rounding to whole prices loses nothing of note.
constexpr double mean_price = 100'000;
constexpr int weighting_rounds = 400;
constexpr int steps_a_call = 120;
/// The weight of the newest sets in the fractional solution.
constexpr double novelty = 0.06;
/// A step aims this many mean prices below a surplus of zero, so that it stays long near zero.
constexpr double overshoot = 0.1;

/// The duals of the assignment LP: overloaded machines grow dearer, and each job costs what its
/// cheapest machine charges.
std::vector<double> assignment_prices(const OpenCase& open) {
  const std::vector<Twins>& groups = open.groups();
  std::vector<double> rates(groups.size(), 1);
  std::vector<double> prices;
  std::vector<std::size_t> cheapest(open.jobs());
  for (int round = 0; round < weighting_rounds; ++round) {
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

class Volume {
 public:
  Volume(const OpenCase& open, std::vector<double>& prices, Stop stop)
      : open_(open),
        prices_(prices),
        stop_(stop),
        found_{appraise(open, rounded(open, prices), stop),
               std::vector(open.groups().size(), std::vector<double>(open.jobs()))},
        excess_(open.jobs()) {}

  Pricing run() && {
    if (!found_.best.refutes()) blend(found_.best, 1);
    for (int step = 0, misses = 0; step < steps_a_call && !found_.best.refutes(); ++step) {
      std::vector<double> trial = stepped();
      Appraisal appraisal = appraise(open_, rounded(open_, trial), stop_);
      if (!appraisal.refutes()) blend(appraisal, std::max(novelty, 1.0 / (step + 2)));
      if (appraisal.surplus < found_.best.surplus) {
        found_.best = std::move(appraisal);
        prices_ = std::move(trial);
        boldness_ = std::min(2.0, boldness_ * 1.15);
        misses = 0;
      } else if (++misses % 5 == 0) {
        boldness_ *= 0.66;
      }
    }
    return std::move(found_);
  }

 private:
  void blend(const Appraisal& appraisal, double weight) {
    for (const int job : open_.free_jobs()) excess_[job] = (1 - weight) * excess_[job] - weight;
    for (std::size_t index = 0; const Twins& group : open_.groups()) {
      std::vector<double>& shares = found_.shares[index];
      const double added = weight * static_cast<double>(group.machines.size());
      for (const int job : group.jobs) shares[job] *= 1 - weight;
      for (const int job : appraisal.sets[index++]) {
        shares[job] += added;
        excess_[job] += added;
      }
    }
  }

  [[nodiscard]] std::vector<double> stepped() const {
    double squares = 1e-9;
    for (const int job : open_.free_jobs()) squares += excess_[job] * excess_[job];
    const double length =
        boldness_ * (static_cast<double>(found_.best.surplus) + overshoot * mean_price) / squares;
    std::vector<double> trial = prices_;
    for (const int job : open_.free_jobs()) trial[job] -= length * excess_[job];
    return trial;
  }

  const OpenCase& open_;
  std::vector<double>& prices_;
  Stop stop_;
  Pricing found_;
  /// How much more than once the fractional solution uses each job.
  std::vector<double> excess_;
  double boldness_ = 0.2;
};

}  // namespace

Pricing price_by_volume(const OpenCase& open, Hints& hints, Stop stop) {
  if (hints.prices.empty()) hints.prices = assignment_prices(open);
  return Volume(open, hints.prices, stop).run();
}

}  // namespace fairgrid::proof
