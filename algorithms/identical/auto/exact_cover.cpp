#include "algorithms/identical/auto/exact_cover.hpp"

#include <array>
#include <bit>
#include <cassert>

#include "algorithms/identical/auto/dominance.hpp"
#include "algorithms/identical/bounds.hpp"

namespace fairgrid::identical {
namespace {

/// Smaller searches end sooner than weighing them would.
constexpr std::size_t fewest_to_weigh = 300;
constexpr int machines_to_weigh = 4;
constexpr int machines_to_weigh_again = 12;

struct RareJob {
  Members job = 0;
  int holders = 0;
};

/// The job that the fewest candidates hold.
RareJob rarest_job(std::span<const Candidate> candidates, Members jobs) {
  // All 64 jobs are counted at once: each word holds one binary digit of every count.
  std::array<Members, 7> digits{};
  Members overflowed = 0;
  for (const Candidate& candidate : candidates) {
    Members carry = candidate.members;
    for (Members& digit : digits) {
      const Members next = digit & carry;
      digit ^= carry;
      carry = next;
    }
    overflowed |= carry;
  }
  Members rarest = jobs & ~overflowed;
  if (rarest == 0) return {jobs & -jobs, static_cast<int>(candidates.size() / 16 + 128)};
  int holders = 0;
  for (int place = digits.size() - 1; place >= 0; --place) {
    const Members without_digit = rarest & ~digits[place];
    holders = 2 * holders + (without_digit == 0 ? 1 : 0);
    rarest = without_digit == 0 ? rarest : without_digit;
  }
  return {rarest & -rarest, holders};
}

}  // namespace

Size bound_of(Sense sense, std::span<const Size> sizes, Members jobs, int machines,
              Budget& budget) {
  budget.spend(300);
  std::array<Size, 64> some{};
  std::size_t count = 0;
  for (; jobs != 0; jobs &= jobs - 1) some[count++] = sizes[std::countr_zero(jobs)];
  return counting_bound(sense, std::span(some).first(count), machines);
}

Size ExactCover::sum_of(Members jobs) const {
  Size sum = 0;
  for (; jobs != 0; jobs &= jobs - 1) sum += sizes_[std::countr_zero(jobs)];
  return sum;
}

/// It never falls as the slack grows, so comparing by it loses no candidate.
std::int32_t ExactCover::scaled_slack(Size load) const {
  return static_cast<std::int32_t>(static_cast<double>(first_target_.slack(load)) * slack_scale_);
}

Decision ExactCover::search(std::span<const Subset> subsets, Subset jobs, int machines,
                            Target target, Budget& budget) {
  first_target_ = target_ = target;
  interrupted_at_ = 0;
  chosen_.assign(machines, 0);
  if (std::ssize(fitting_) <= machines) fitting_.resize(machines + 1);
  return resume(subsets, jobs, budget);
}

std::optional<Target> ExactCover::interrupted() const {
  return interrupted_at_ > 0 && target_ == first_target_ ? std::optional(target_) : std::nullopt;
}

Decision ExactCover::resume(std::span<const Subset> subsets, Subset jobs, Budget& budget) {
  constexpr double slack_range = 1 << 20;
  const auto machines = static_cast<int>(chosen_.size());
  const Window window = target_.window(jobs.sum, machines);
  if (window.least > window.most) return Decision::refuted;
  budget_ = &budget;
  slack_scale_ = slack_range / static_cast<double>(window.most - window.least + 1);
  std::vector<Candidate> candidates;
  for (const Subset& one : subsets) {
    if (window.holds(one.sum)) candidates.push_back({one.members, 0, scaled_slack(one.sum)});
  }
  budget.spend(100 + 3 * std::ssize(subsets));
  return share(candidates, {jobs, machines, 0, target_.covering() ? jobs.sum : 0});
}

/// None, if some job is in none. Candidates come lightest first. The i-th lightest machine weighs
/// no less than the candidate with which the jobs seen so far could first fill i machines, and that
/// limits the weight of the later ones.
std::span<Candidate> ExactCover::keep_fitting(std::span<const Candidate> candidates, Rest rest) {
  constexpr std::size_t batch = 16;
  const Window window = target_.window(rest.jobs.sum, rest.machines);
  if (window.least > window.most) return {};
  const std::int32_t least_slack = scaled_slack(target_.load);
  const auto slack_range = static_cast<std::uint32_t>(
      scaled_slack(target_.covering() ? window.most : window.least) - least_slack);
  std::vector<Candidate>& room = fitting_[rest.machines];
  if (room.size() < candidates.size()) room.resize(candidates.size());

  // With no least load, machines may be empty, and nothing is known of their weights.
  const bool weighs = window.least > 0;
  std::int64_t machines = rest.machines;
  const auto is_light = [&](const Candidate& one) {
    return one.weight * machines <= rest.weight || !weighs;
  };
  assert(!weighs || std::ranges::is_sorted(candidates, {}, &Candidate::weight));
  Members held = 0;
  Size unused = 0;
  Candidate* kept = room.data();
  std::size_t seen = 0;
  while (seen < candidates.size() && is_light(candidates[seen])) {
    Candidate* end = kept;
    for (const std::size_t stop = std::min(seen + batch, candidates.size()); seen < stop; ++seen) {
      const Candidate one = candidates[seen];
      *end = one;
      end += static_cast<int>((one.members & ~rest.jobs.members) == 0) &
             static_cast<int>(static_cast<std::uint32_t>(one.slack - least_slack) <= slack_range);
    }
    for (; kept != end && is_light(*kept); ++kept) {
      if (machines > 1) {
        unused += sum_of(kept->members & ~held);
        if (unused >= window.least) {
          unused -= window.least;
          rest.weight -= kept->weight;
          --machines;
        }
      }
      held |= kept->members;
    }
  }
  budget_->spend(40 + seen + 4 * (kept - room.data()));
  return {room.data(), held == rest.jobs.members ? kept : room.data()};
}

Decision ExactCover::share(std::span<const Candidate> candidates, Rest rest) {
  const auto [jobs, machines, weight, worst_load] = rest;
  assert(machines >= 1 && jobs.sum == sum_of(jobs.members));
  if (machines == 1 || jobs.members == 0) {
    if (!target_.met_by(jobs.sum)) return Decision::refuted;
    std::fill_n(chosen_.begin(), machines, 0);
    chosen_[0] = jobs.members;
    const std::optional<Target> harder = on_found_(chosen_);
    target_ = harder.value_or(target_);
    return harder ? Decision::refuted : Decision::found;
  }
  std::span<Candidate> fitting = keep_fitting(candidates, rest);
  const Window window = target_.window(jobs.sum, machines);
  const bool is_root = machines == std::ssize(chosen_);
  if (window.least > 0 && fitting.size() >= fewest_to_weigh &&
      machines >= (is_root ? machines_to_weigh : machines_to_weigh_again)) {
    if (!target_.met_by(bound_of(target_.sense, sizes_, jobs.members, machines, *budget_))) {
      return Decision::refuted;
    }
    // One more allows for the rounding of the scale.
    const std::int32_t all_slack = scaled_slack(jobs.sum - (machines - 1) * first_target_.load) + 1;
    const auto total = weigh(fitting, jobs.members, machines, all_slack, *budget_);
    if (!total) return Decision::unfinished;
    rest.weight = *total;
    fitting = keep_fitting(fitting, rest);
  }
  if (fitting.empty()) return Decision::refuted;

  const RareJob rarest = rarest_job(fitting, jobs.members);
  const auto light =
      std::ranges::partition_point(
          fitting,
          [&](Candidate one) { return one.weight * std::int64_t{rest.machines} <= rest.weight; }) -
      fitting.begin();
  // A later choice of the lightest machine has fewer candidates after it, so it counts half.
  if (window.least <= 0 || 2 * rarest.holders <= light)
    return branch_on_job(fitting, rest, rarest.job);
  for (int lightest = 0; lightest < light; ++lightest) {
    const Decision decision = share_after(fitting.subspan(lightest + 1), rest, fitting[lightest]);
    if (decision != Decision::refuted) return decision;
  }
  return Decision::refuted;
}

Decision ExactCover::branch_on_job(std::span<const Candidate> candidates, Rest rest,
                                   Members anchor) {
  // A rule of dominance holds for one target, and a harder one may come up at any time.
  for (bool again = true; again;) {
    const Target target = target_;
    bool skipped = false;
    for (const Candidate& one : candidates) {
      if ((one.members & anchor) == 0) continue;
      const Subset machine{sum_of(one.members), one.members};
      if (is_dominated(sizes_, rest.jobs.members, machine, anchor, target_)) {
        skipped = true;
        continue;
      }
      const Decision decision = share_after(candidates, rest, one);
      if (decision != Decision::refuted) return decision;
    }
    again = skipped && target != target_;
  }
  return Decision::refuted;
}

Decision ExactCover::share_after(std::span<const Candidate> candidates, Rest rest,
                                 Candidate chosen) {
  if (interrupted_at_ > 0) {
    // The search repeats exactly, so all that comes before the way to the interruption is refuted.
    if (chosen.members != chosen_[rest.machines - 1]) return Decision::refuted;
    if (rest.machines == interrupted_at_) interrupted_at_ = 0;
  } else {
    chosen_[rest.machines - 1] = chosen.members;
    if (budget_->exhausted()) {
      interrupted_at_ = rest.machines;
      return Decision::unfinished;
    }
  }
  const Subset machine{sum_of(chosen.members), chosen.members};
  const Size worst_load = worse_of(target_.sense, rest.worst_load, machine.sum);
  if (!target_.met_by(worst_load)) return Decision::refuted;
  return share(candidates, {without(rest.jobs, machine), rest.machines - 1,
                            rest.weight - chosen.weight, worst_load});
}

}  // namespace fairgrid::identical
