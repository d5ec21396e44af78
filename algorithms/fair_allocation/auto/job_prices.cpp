#include "algorithms/fair_allocation/auto/job_prices.hpp"

#include <numeric>

namespace fairgrid::fair_allocation {
namespace {

/// Prices only prune, so they need not converge. Each round reads the full lists once.
constexpr double first_step = 0.1;
constexpr double step_decay = 0.6;
constexpr int pricing_rounds = 12;
constexpr int steps_in_round = 25;

/// Each machine's few cheapest covers. Most steps see only these, since the lists can be long.
using Shortlists = std::vector<std::vector<JobSet>>;

/// Adds each machine's cheapest covers to its shortlist, and returns what the very cheapest cost
/// together, as a share of all jobs.
double extend_shortlists(Shortlists& shortlists, const std::vector<std::vector<JobSet>>& covers,
                         const JobPrices& prices, Budget& budget) {
  constexpr std::size_t additions = 12;
  std::int64_t total = 0;
  for (std::size_t machine = 0; machine < covers.size() && !budget.exhausted(); ++machine) {
    std::vector<std::pair<std::int64_t, JobSet>> cheapest;
    for (const JobSet cover : covers[machine]) {
      const std::pair priced{prices.of(cover), cover};
      if (cheapest.size() == additions && priced >= cheapest.back()) continue;
      if (cheapest.size() == additions) cheapest.pop_back();
      cheapest.insert(std::ranges::upper_bound(cheapest, priced), priced);
    }
    auto& shortlist = shortlists[machine];
    for (const auto& [price, cover] : cheapest) {
      if (std::ranges::count(shortlist, cover) == 0) shortlist.push_back(cover);
    }
    total += cheapest.front().first;
    budget.spend(3 * std::ssize(covers[machine]));
  }
  return static_cast<double>(total) / static_cast<double>(prices.of(~JobSet{0}));
}

/// Raises the price of a job that several machines want, and lowers it if none does.
void follow_demand(std::vector<double>& prices, const Shortlists& shortlists, double step,
                   Budget& budget) {
  const JobPrices table(prices);
  std::vector<int> demand(prices.size());
  for (const auto& shortlist : shortlists) {
    JobSet cheapest = std::ranges::min(shortlist, {}, [&](JobSet each) { return table.of(each); });
    for (; cheapest != 0; cheapest &= cheapest - 1) ++demand[std::countr_zero(cheapest)];
    budget.spend(5 * std::ssize(shortlist));
  }
  for (std::size_t job = 0; job < prices.size(); ++job) {
    prices[job] = std::max(1e-9, prices[job] + step * (demand[job] - 1));
  }
  budget.spend(30 * std::ssize(prices));
}

}  // namespace

JobPrices::JobPrices(const std::vector<double>& prices) : bytes_((prices.size() + 7) / 8) {
  const double scale = 0x1p40 / std::accumulate(prices.begin(), prices.end(), 0.0);
  for (std::size_t job = 0; job < prices.size(); ++job) {
    auto& byte = bytes_[job / 8];
    const int bit = 1 << job % 8;
    const auto price = static_cast<std::int64_t>(prices[job] * scale);
    for (int lower = 0; lower < bit; ++lower) byte[bit + lower] = byte[lower] + price;
  }
  // Bits past the last job cost nothing.
  for (std::size_t job = prices.size(); job % 8 != 0; ++job) {
    std::copy_n(bytes_.back().begin(), 1 << job % 8, bytes_.back().begin() + (1 << job % 8));
  }
}

JobPrices price_jobs(const std::vector<std::vector<JobSet>>& covers, int jobs, Budget& budget) {
  std::vector<double> prices(jobs, 1);
  std::vector<double> best = prices;
  double highest_share = 0;
  Shortlists shortlists(covers.size());
  double step = first_step;
  for (int round = 0; round < pricing_rounds && highest_share <= 1; ++round, step *= step_decay) {
    const double share = extend_shortlists(shortlists, covers, JobPrices(prices), budget);
    if (budget.exhausted()) break;
    if (share > highest_share) {
      highest_share = share;
      best = prices;
    }
    for (int taken = 0; taken < steps_in_round; ++taken) {
      follow_demand(prices, shortlists, step, budget);
    }
  }
  return JobPrices(best);
}

}  // namespace fairgrid::fair_allocation
