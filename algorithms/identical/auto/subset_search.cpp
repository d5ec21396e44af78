#include "algorithms/identical/auto/subset_search.hpp"

#include <cassert>
#include <utility>

#include "algorithms/identical/auto/machine_filling.hpp"

namespace fairgrid::identical {
namespace {

/// A list that does not reach the optimum is followed by one so many times as long.
constexpr int list_growth = 8;

}  // namespace

SubsetSearch::SubsetSearch(Incumbent& incumbent, int most_candidates)
    : incumbent_(incumbent),
      all_(all_jobs(incumbent.instance())),
      most_candidates_(most_candidates),
      list_length_(std::max(most_candidates / list_growth / list_growth, 1)),
      cover_(incumbent.instance().sizes, [&incumbent](std::span<const Members> machines) {
        offer_members(incumbent, machines);
        return incumbent.proven() ? std::nullopt : std::optional(incumbent.next_target());
      }) {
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
      cover_.forget_interruption();
    }
    scan_.reset();
    // The longest list is only worth making if the last one fell just short.
    list_length_ *= list_growth;
    too_many_ = decision == Decision::refuted && list_length_ >= most_candidates_;
  }
  return !too_many_;
}

/// Finds the optimum, if that meets the target.
Decision SubsetSearch::cover(Target target, Budget& budget) {
  const Decision decision =
      cover_.interrupted() == target
          ? cover_.resume(candidates_, all_, budget)
          : cover_.search(candidates_, all_, incumbent_.instance().machines, target, budget);
  if (decision == Decision::refuted) incumbent_.refute(cover_.target());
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
    work_ += budget.spent() - spent_before;
    if (decision != Decision::refuted) return decision;
    // The work can grow steeply as the target eases, so the steps grow as fast as it allows.
    const std::int64_t work = std::exchange(work_, 0);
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

  MachineFilling filling(incumbent_, budget, std::max(most_candidates_ / list_growth, 1));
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
