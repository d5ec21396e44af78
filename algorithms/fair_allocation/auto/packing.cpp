// The exact search lists each machine's covers, and looks for one of each with no job in common.
// It branches on the machine or the job with the fewest covers left, and prunes with prices on the
// jobs.
#include "algorithms/fair_allocation/auto/packing.hpp"

#include <cassert>
#include <limits>
#include <utility>

#include "algorithms/fair_allocation/auto/job_prices.hpp"
#include "algorithms/fair_allocation/machine_loads.hpp"

#include "algorithms/relaxation/twins.hpp"

namespace fairgrid::fair_allocation {
namespace {

constexpr std::int64_t most_covers = 1'000'000;
/// The table of visits takes at most 16 MB, and little of a short search's time to clear.
constexpr int slot_bits = 20;
constexpr std::int64_t most_slots = 1 << slot_bits;
constexpr std::int64_t slots_for_a_cover = 64;
constexpr std::int64_t work_for_a_slot = 256;

struct Cover {
  std::int64_t price;
  JobSet jobs;
  auto operator<=>(const Cover&) const = default;
};

/// Machines that have the same covers, and none chosen yet.
struct Twins {
  std::span<const int> machines;
  /// Cheapest first.
  std::vector<Cover> covers;
};

using Level = std::vector<Twins>;

/// The jobs given out so far and the machines that have them, a bit for each.
struct Given {
  JobSet jobs = 0;
  std::uint64_t machines = 0;
  bool operator==(const Given&) const = default;
};

/// What is left to do does not depend on which machine has which job. The search ends at its first
/// solution, so it has failed wherever it has been before.
class Visits {
 public:
  explicit Visits(std::size_t slots) : slots_(std::bit_ceil(slots)) {}

  /// Notes the visit. An earlier one may have been overwritten, which only costs time.
  bool is_first(Given given) {
    constexpr std::uint64_t golden_ratio = 0x9e3779b97f4a7c15;
    const std::uint64_t hash = (given.jobs + given.machines * golden_ratio) * golden_ratio;
    return std::exchange(slots_[(hash >> (64 - slot_bits)) & (slots_.size() - 1)], given) != given;
  }

 private:
  std::vector<Given> slots_;
};

class Packer {
 public:
  Packer(const Instance& instance, const JobPrices& prices, Level root, std::size_t slots,
         Budget& budget)
      : instance_(instance),
        prices_(prices),
        least_workloads_(instance.jobs(), std::numeric_limits<double>::infinity()),
        levels_(instance.machines() + 1),
        visits_(slots),
        machine_of_(instance.jobs(), no_machine),
        budget_(budget) {
    assert(instance.machines() <= instance.jobs());
    levels_.front() = std::move(root);
    for (int job = 0; job < instance.jobs(); ++job) {
      for (int machine = 0; machine < instance.machines(); ++machine)
        least_workloads_[job] = std::min(least_workloads_[job], instance.workload(machine, job));
    }
  }

  SearchResult run() {
    if (search(0, ~JobSet{0} >> (most_jobs_in_set - instance_.jobs())))
      return {Decision::found, machine_of_};
    return {budget_.exhausted() ? Decision::unfinished : Decision::refuted};
  }

 private:
  /// `free` holds at least the jobs of the level's covers.
  bool search(std::size_t depth, JobSet free) {
    const Level& level = levels_[depth];
    if (level.empty()) return true;
    std::int64_t slack = prices_.of(free);
    for (const Twins& twins : level)
      slack -= std::ssize(twins.machines) * twins.covers.front().price;
    const JobSet needed = dearer_than(slack, free);
    if (slack < 0 || !may_fit(needed, level)) return false;
    const Twins& scarcest = *std::ranges::min_element(
        level, {}, [](const Twins& twins) { return twins.covers.size(); });
    const JobSet job = rarest_job(needed, level, scarcest.covers.size());
    if (job == 0) return cover_machine(depth, scarcest, slack);
    return std::ranges::any_of(
        level, [&](const Twins& twins) { return place_job(depth, twins, job, slack); });
  }

  /// The jobs that cannot be left over, since the slack would have to pay for them.
  [[nodiscard]] JobSet dearer_than(std::int64_t slack, JobSet jobs) const {
    JobSet dearer = 0;
    for (; jobs != 0; jobs &= jobs - 1) {
      if (prices_.of(jobs & -jobs) > slack) dearer |= jobs & -jobs;
    }
    return dearer;
  }

  /// The tolerance counts twice, which more than covers the rounding of both sums.
  [[nodiscard]] bool may_fit(JobSet jobs, const Level& level) const {
    double workload = 0;
    for (; jobs != 0; jobs &= jobs - 1) workload += least_workloads_[std::countr_zero(jobs)];
    double capacity = 0;
    for (const Twins& twins : level) {
      for (const int machine : twins.machines) capacity += instance_.capacities[machine];
    }
    return workload <= capacity * (1 + 2 * capacity_tolerance);
  }

  /// The one of these jobs that is in the fewest covers, or none if that is not below `most`.
  JobSet rarest_job(JobSet jobs, const Level& level, std::size_t most) {
    std::array<std::size_t, most_jobs_in_set> counts{};
    for (const Twins& twins : level) {
      for (const Cover& cover : twins.covers) {
        for (JobSet left = cover.jobs & jobs; left != 0; left &= left - 1)
          ++counts[std::countr_zero(left)];
      }
      budget_.spend(50 + 8 * std::ssize(twins.covers));
    }
    JobSet rarest = 0;
    for (; jobs != 0; jobs &= jobs - 1) {
      if (counts[std::countr_zero(jobs)] >= most) continue;
      most = counts[std::countr_zero(jobs)];
      rarest = jobs & -jobs;
    }
    return rarest;
  }

  /// Tries each cover as the cheapest that these twins take.
  bool cover_machine(std::size_t depth, const Twins& twins, std::int64_t slack) {
    for (auto cover = twins.covers.begin(); cover != twins.covers.end(); ++cover) {
      const std::int64_t extra = cover->price - twins.covers.front().price;
      if (extra * std::ssize(twins.machines) > slack || budget_.exhausted()) break;
      if (take(depth, twins, cover->jobs, {cover + 1, twins.covers.end()}, slack - extra))
        return true;
    }
    return false;
  }

  /// Tries each cover that holds the job.
  bool place_job(std::size_t depth, const Twins& twins, JobSet job, std::int64_t slack) {
    for (const Cover& cover : twins.covers) {
      const std::int64_t extra = cover.price - twins.covers.front().price;
      if (extra > slack || !budget_.spend()) break;
      if ((cover.jobs & job) != 0 && take(depth, twins, cover.jobs, twins.covers, slack - extra))
        return true;
    }
    return false;
  }

  /// Gives the jobs to the first of the twins, and searches on. The others choose from `rest`.
  bool take(std::size_t depth, const Twins& chosen, JobSet jobs, std::span<const Cover> rest,
            std::int64_t slack) {
    const int machine = chosen.machines.front();
    const Given before = given_;
    const Given after{before.jobs | jobs, before.machines | std::uint64_t{1} << machine};
    budget_.spend(20);
    if (!visits_.is_first(after)) return false;
    const std::optional<JobSet> wanted = narrow_level(depth, chosen, jobs, rest, slack);
    given_ = after;
    const bool found = wanted && search(depth + 1, *wanted);
    given_ = before;
    for (; found && jobs != 0; jobs &= jobs - 1) machine_of_[std::countr_zero(jobs)] = machine;
    return found;
  }

  /// Fills the next level with the covers that avoid `taken` and that the slack can pay for.
  /// Returns the jobs in them, or nothing if a machine is left without.
  std::optional<JobSet> narrow_level(std::size_t depth, const Twins& chosen, JobSet taken,
                                     std::span<const Cover> rest, std::int64_t slack) {
    JobSet wanted = 0;
    levels_[depth + 1].resize(levels_[depth].size() - (chosen.machines.size() == 1 ? 1 : 0));
    auto next = levels_[depth + 1].begin();
    for (const Twins& twins : levels_[depth]) {
      const auto machines = twins.machines.subspan(&twins == &chosen ? 1 : 0);
      if (machines.empty()) continue;
      const std::span<const Cover> covers = &twins == &chosen ? rest : twins.covers;
      const std::int64_t cheapest = twins.covers.front().price;
      next->machines = machines;
      next->covers.clear();
      auto cover = covers.begin();
      for (; cover != covers.end() && cover->price <= cheapest + slack; ++cover) {
        if ((cover->jobs & taken) != 0) continue;
        next->covers.push_back(*cover);
        wanted |= cover->jobs;
      }
      budget_.spend(30 + (cover - covers.begin()) + 8 * std::ssize(next->covers));
      if (next->covers.empty()) return std::nullopt;
      slack -= std::ssize(machines) * (next->covers.front().price - cheapest);
      ++next;
    }
    return wanted;
  }

  const Instance& instance_;
  const JobPrices& prices_;
  std::vector<double> least_workloads_;
  std::vector<Level> levels_;
  Given given_;
  Visits visits_;
  Solution machine_of_;
  Budget& budget_;
};

}  // namespace

SearchResult pack_above(const Instance& instance, double score, Budget& budget) {
  if (instance.jobs() > most_jobs_in_set) return {};
  if (instance.machines() > instance.jobs()) return {Decision::refuted};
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
  std::vector<std::vector<int>> twins_of(covers.size());
  const std::vector<int> first =
      first_twins(instance.machines(), [&](int machine) -> const auto& { return covers[machine]; });
  for (int machine = 0; machine < instance.machines(); ++machine)
    twins_of[first[machine]].push_back(machine);
  Level root;
  std::int64_t slots = 0;
  for (const std::vector<int>& machines : twins_of) {
    if (machines.empty()) continue;
    if (!budget.spend(80 * std::ssize(covers[machines.front()]))) return {};
    std::vector<Cover> priced;
    for (const JobSet jobs : covers[machines.front()]) priced.push_back({prices.of(jobs), jobs});
    std::sort(priced.begin(), priced.end());
    slots += slots_for_a_cover * std::ssize(priced);
    root.push_back({machines, std::move(priced)});
  }
  slots = std::min({slots, most_slots, budget.left() / work_for_a_slot});
  return Packer(instance, prices, std::move(root), slots, budget).run();
}

}  // namespace fairgrid::fair_allocation
