// The exact search lists each machine's covers, and looks for one of each with no job in common.
// It branches on the machine with the fewest covers left, and prunes with prices on the jobs.
#include "algorithms/fair_allocation/auto/packing.hpp"

#include "algorithms/fair_allocation/auto/job_prices.hpp"
#include "algorithms/fair_allocation/machine_loads.hpp"

namespace fairgrid::fair_allocation {
namespace {

constexpr std::int64_t most_covers = 1'000'000;

struct Cover {
  std::int64_t price;
  JobSet jobs;
  auto operator<=>(const Cover&) const = default;
};

/// A machine that has no cover yet.
struct Open {
  int machine = 0;
  /// Machines with the same covers share a kind, and take them in rising order.
  int kind = 0;
  /// Cheapest first.
  std::vector<Cover> covers;
};

class Packer {
 public:
  Packer(const JobPrices& prices, std::vector<Open> machines, int jobs, Budget& budget)
      : prices_(prices), machine_of_(jobs, no_machine), budget_(budget) {
    for (auto open = machines.size(); open > 0; --open) levels_.emplace_back(open);
    levels_.emplace_back();
    levels_.front() = std::move(machines);
  }

  SearchResult run() {
    if (search(0, prices_.of(~JobSet{0}))) return {Decision::found, machine_of_};
    return {budget_.exhausted() ? Decision::unfinished : Decision::refuted};
  }

 private:
  /// `free_price` is the price of the jobs that are free, or at least of those that some cover
  /// holds.
  bool search(std::size_t depth, std::int64_t free_price) {
    const std::vector<Open>& level = levels_[depth];
    if (level.empty()) return true;
    std::int64_t slack = free_price;
    for (const Open& open : level) slack -= open.covers.front().price;
    const Open& chosen =
        *std::ranges::min_element(level, {}, [](const Open& open) { return open.covers.size(); });
    const std::int64_t twins = std::ranges::count(level, chosen.kind, &Open::kind);
    for (const Cover& cover : chosen.covers) {
      const std::int64_t extra = cover.price - chosen.covers.front().price;
      if (extra * twins > slack || budget_.exhausted()) break;
      const std::optional<JobSet> wanted = narrow_level(depth, chosen, cover, slack - extra);
      if (!wanted || !search(depth + 1, prices_.of(*wanted))) continue;
      for (JobSet left = cover.jobs; left != 0; left &= left - 1) {
        machine_of_[std::countr_zero(left)] = chosen.machine;
      }
      return true;
    }
    return false;
  }

  /// Fills the next level with the covers that avoid `taken` and that the slack can pay for.
  /// Returns the jobs in them, or nothing if a machine is left without.
  std::optional<JobSet> narrow_level(std::size_t depth, const Open& chosen, const Cover& taken,
                                     std::int64_t slack) {
    JobSet wanted = 0;
    auto next = levels_[depth + 1].begin();
    for (const Open& open : levels_[depth]) {
      if (&open == &chosen) continue;
      const std::int64_t cheapest = open.covers.front().price;
      const auto first = open.kind == chosen.kind ? std::ranges::upper_bound(open.covers, taken)
                                                  : open.covers.begin();
      next->machine = open.machine;
      next->kind = open.kind;
      next->covers.clear();
      auto cover = first;
      for (; cover != open.covers.end() && cover->price <= cheapest + slack; ++cover) {
        if ((cover->jobs & taken.jobs) != 0) continue;
        next->covers.push_back(*cover);
        wanted |= cover->jobs;
      }
      budget_.spend(30 + (cover - first) + 8 * std::ssize(next->covers));
      if (next->covers.empty()) return std::nullopt;
      slack -= next->covers.front().price - cheapest;
      ++next;
    }
    return wanted;
  }

  const JobPrices& prices_;
  std::vector<std::vector<Open>> levels_;
  Solution machine_of_;
  Budget& budget_;
};

}  // namespace

SearchResult pack_above(const Instance& instance, double score, Budget& budget) {
  if (instance.jobs() > most_jobs_in_set) return {};
  constexpr std::int64_t work_for_a_cover = 200;  // To price it and to sort it.
  std::int64_t room = std::min(most_covers, budget.left() / work_for_a_cover);
  std::vector<std::vector<JobSet>> covers;
  for (int machine = 0; machine < instance.machines(); ++machine) {
    // No machine may take more than twice its share, so that a hopeless attempt ends early.
    const auto most = std::min(room, 2 * room / (instance.machines() - machine));
    auto listed = list_covers(instance, machine, score, most, budget);
    if (!listed) return {};
    if (listed->empty()) return {Decision::refuted};
    room -= std::ssize(*listed);
    covers.push_back(std::move(*listed));
  }
  const JobPrices prices = price_jobs(covers, instance.jobs(), budget);
  std::vector<Open> machines(covers.size());
  for (int machine = 0; machine < instance.machines(); ++machine) {
    if (!budget.spend(80 * std::ssize(covers[machine]))) return {};
    Open& open = machines[machine];
    open.machine = machine;
    open.kind = static_cast<int>(std::ranges::find(covers, covers[machine]) - covers.begin());
    for (const JobSet jobs : covers[machine]) open.covers.push_back({prices.of(jobs), jobs});
    std::sort(open.covers.begin(), open.covers.end());
  }
  return Packer(prices, std::move(machines), instance.jobs(), budget).run();
}

}  // namespace fairgrid::fair_allocation
