#include "algorithms/identical/auto/exact_cover.hpp"

#include <array>
#include <bit>

#include "algorithms/identical/auto/dominance.hpp"
#include "algorithms/identical/bounds.hpp"

namespace fairgrid::identical {
namespace {

/// The job that the fewest candidates hold, or no job if one is in none.
Members rarest_job(std::span<const Subset> candidates, Members jobs) {
  Members held = 0;
  for (const Subset& candidate : candidates) held |= candidate.members;
  if (held != jobs) return 0;
  // All 64 jobs are counted at once: each word holds one binary digit of every count.
  std::array<Members, 8> digits{};
  Members overflowed = 0;
  for (const Subset& candidate : candidates) {
    Members carry = candidate.members;
    for (Members& digit : digits) {
      const Members next = digit & carry;
      digit ^= carry;
      carry = next;
    }
    overflowed |= carry;
  }
  Members rarest = jobs & ~overflowed;
  if (rarest == 0) return jobs & -jobs;
  for (auto digit = digits.rbegin(); digit != digits.rend(); ++digit) {
    if ((rarest & ~*digit) != 0) rarest &= ~*digit;
  }
  return rarest & -rarest;
}

}  // namespace

void sort_by_slack(Sense sense, std::vector<Subset>& candidates, Budget& budget) {
  std::ranges::sort(candidates, {},
                    [&](Subset one) { return std::pair(sign_of(sense) * one.sum, one.members); });
  budget.spend(60 * std::ssize(candidates));
}

Size bound_of(Sense sense, std::span<const Size> sizes, Members jobs, int machines,
              Budget& budget) {
  budget.spend(300);
  std::array<Size, 64> some{};
  std::size_t count = 0;
  for (; jobs != 0; jobs &= jobs - 1) some[count++] = sizes[std::countr_zero(jobs)];
  return counting_bound(sense, std::span(some).first(count), machines);
}

Decision ExactCover::search(std::span<const Subset> candidates, Subset jobs, int machines,
                            Target target, Budget& budget) {
  target_ = target;
  chosen_.assign(machines, 0);
  if (std::ssize(fitting_) <= machines) fitting_.resize(machines + 1);
  const Size best_load = target.covering() ? jobs.sum : 0;
  return share(candidates, jobs, machines, best_load, budget);
}

std::span<const Subset> ExactCover::keep_fitting(std::span<const Subset> candidates, Subset jobs,
                                                 int machines, Budget& budget) {
  const Size all_slack = target_.sign() * (jobs.sum - machines * target_.load);
  const auto slack = [&](Subset one) { return target_.slack(one.sum); };
  if (!candidates.empty() && slack(candidates.front()) < 0) {
    candidates = {std::ranges::lower_bound(candidates, 0, {}, slack), candidates.end()};
  }
  std::vector<Subset>& kept = fitting_[machines];
  if (kept.size() < candidates.size()) kept.resize(candidates.size());
  const Size sign = target_.sign();
  const Size best_score = target_.score() + all_slack;
  Subset* end = kept.data();
  std::int64_t seen = 0;
  for (const Subset candidate : candidates) {
    if (sign * candidate.sum > best_score) break;
    ++seen;
    *end = candidate;
    end += (candidate.members & ~jobs.members) == 0 ? 1 : 0;
  }
  budget.spend(30 + seen + 2 * (end - kept.data()));
  return {kept.data(), end};
}

/// `worst` is the worst load among the machines that are filled. A harder target may come up at any
/// time. What was dominated before then stays ruled out, since the better candidate has less slack
/// and so was tried first.
Decision ExactCover::share(std::span<const Subset> candidates, Subset jobs, int machines,
                           Size worst, Budget& budget) {
  constexpr std::size_t worth_a_bound = 300;
  if (machines == 1 || jobs.members == 0) {
    if (!target_.met_by(jobs.sum)) return Decision::refuted;
    std::fill_n(chosen_.begin(), machines, 0);
    chosen_[0] = jobs.members;
    const std::optional<Target> harder = on_found_(chosen_);
    target_ = harder.value_or(target_);
    return harder ? Decision::refuted : Decision::found;
  }
  candidates = keep_fitting(candidates, jobs, machines, budget);
  const Members anchor = rarest_job(candidates, jobs.members);
  if (anchor == 0) return Decision::refuted;
  if (candidates.size() >= worth_a_bound &&
      !target_.met_by(bound_of(target_.sense, sizes_, jobs.members, machines, budget))) {
    return Decision::refuted;
  }
  for (const Subset& candidate : candidates) {
    if ((candidate.members & anchor) == 0 || !target_.met_by(candidate.sum)) continue;
    if (!target_.met_by(worst)) break;
    if (budget.exhausted()) return Decision::unfinished;
    if (is_dominated(sizes_, jobs.members, candidate, anchor, target_)) continue;
    chosen_[machines - 1] = candidate.members;
    const Decision decision = share(candidates, without(jobs, candidate), machines - 1,
                                    worse_of(target_.sense, worst, candidate.sum), budget);
    if (decision != Decision::refuted) return decision;
  }
  return Decision::refuted;
}

}  // namespace fairgrid::identical
