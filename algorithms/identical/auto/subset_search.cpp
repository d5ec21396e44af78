#include "algorithms/identical/auto/subset_search.hpp"

#include <cassert>

#include "algorithms/identical/auto/machine_filling.hpp"

namespace fairgrid::identical {
namespace {

/// A short list comes first, and one so many times as long if that does not reach the optimum.
constexpr int list_growth = 8;

}  // namespace

SubsetSearch::SubsetSearch(Incumbent& incumbent, int most_candidates)
    : incumbent_(incumbent),
      all_(all_jobs(incumbent.instance())),
      most_candidates_(most_candidates),
      list_length_(std::max(most_candidates / list_growth, 1)) {
  assert(incumbent.instance().jobs() <= most_jobs_for_subsets);
}

/// Says whether the list reaches the bound.
bool SubsetSearch::list_candidates(Budget& budget) {
  while (!too_many_ && !(listed_ && listed_->met_by(incumbent_.bound().load))) {
    too_many_ = list_length_ > most_candidates_;
    if (too_many_) break;
    if (!scan_) {
      scan_.emplace(incumbent_.instance(), incumbent_.next_target(), incumbent_.bound(),
                    list_length_);
    }
    const Decision decision = scan_->advance(budget);
    if (decision == Decision::unfinished) return false;
    if (decision == Decision::found) {
      listed_ = scan_->target();
      candidates_ = scan_->take_subsets();
      sort_by_slack(incumbent_.sense(), candidates_, budget);
    }
    scan_.reset();
    list_length_ *= list_growth;
  }
  return !too_many_;
}

/// Finds the optimum, if that meets the target.
Decision SubsetSearch::cover(Target target, Budget& budget) {
  ExactCover search(incumbent_.instance().sizes, [&](std::span<const Members> machines) {
    offer_members(incumbent_, machines);
    target = incumbent_.next_target();
    return incumbent_.proven() ? std::nullopt : std::optional(target);
  });
  const Decision decision =
      search.search(candidates_, all_, incumbent_.instance().machines, target, budget);
  if (decision == Decision::refuted) incumbent_.refute(target);
  return decision;
}

/// Eases the target from the bound to `easiest()`, until `decide` does not refute it.
Decision SubsetSearch::weaken(Budget& budget, auto easiest, auto decide) {
  while (!incumbent_.proven()) {
    const Size reach = std::min(incumbent_.gap() - 1, easiest().slack(incumbent_.bound().load));
    if (reach < 0) break;
    step_ = std::clamp(step_, reach / 256, reach);
    const std::int64_t spent_before = budget.spent();
    const Decision decision = decide(incumbent_.bound().eased_by(step_));
    if (decision != Decision::refuted) return decision;
    // The work can grow steeply as the target eases, so the steps grow as fast as it allows.
    const std::int64_t work = budget.spent() - spent_before;
    if (work < 2 * last_work_) {
      step_ = 2 * step_ + 1;
    } else if (work > 8 * last_work_ && last_work_ > 0) {
      step_ -= step_ / 4;
    }
    last_work_ = work;
  }
  return Decision::refuted;
}

void SubsetSearch::advance(Budget& budget) {
  while (!incumbent_.proven() && list_candidates(budget)) {
    const Decision decision = weaken(
        budget, [&] { return *listed_; }, [&](Target target) { return cover(target, budget); });
    if (decision != Decision::refuted) return;
  }
  if (incumbent_.proven() || !too_many_) return;

  MachineFilling filling(incumbent_, budget, most_candidates_);
  const auto decide = [&](Target target) {
    const Decision decision = filling.decide(target);
    if (decision == Decision::refuted) incumbent_.refute(target);
    return decision;
  };
  weaken(
      budget, [&] { return incumbent_.next_target(); }, decide);
  incumbent_.close_gap(budget, decide);
}

}  // namespace fairgrid::identical
