#include "algorithms/identical/auto/fewest.hpp"

#include <cassert>

#include "algorithms/identical/auto/completion_search.hpp"
#include "algorithms/identical/auto/forced_bins.hpp"
#include "algorithms/identical/auto/greedy_fill.hpp"
#include "algorithms/identical/auto/machine_filling.hpp"
#include "algorithms/identical/auto/options.hpp"
#include "algorithms/identical/auto/pair_search.hpp"
#include "algorithms/identical/auto/pattern_tree.hpp"
#include "algorithms/identical/auto/rebalance.hpp"
#include "algorithms/identical/auto/subset_search.hpp"
#include "algorithms/identical/auto/walk.hpp"
#include "algorithms/identical/bounds.hpp"
#include "algorithms/identical/fit.hpp"
#include "algorithms/identical/load_heap.hpp"
#include "algorithms/identical/sorted_jobs.hpp"

namespace fairgrid::identical {
namespace {

using Bins = IncumbentOf<int, Sense::minimise>;

class Packer {
 public:
  /// The sizes are positive, and run from largest to smallest.
  Packer(const PackingOptions& options, std::vector<Size> sizes, Size capacity, Bins& best,
         Random& random, Budget& budget)
      : options_(options),
        instance_{1, std::move(sizes)},
        target_{Sense::minimise, capacity},
        best_(best),
        random_(random),
        budget_(budget) {
    const Size divisor = common_divisor(instance_.sizes);
    for (Size& size : instance_.sizes) size /= divisor;
    target_.load /= divisor;
  }

  void run() {
    start();
    const Pace pace{options_.first_turn + 100 * Size{instance_.jobs()}, options_.growth,
                    Budget::unlimited / 64};
    take_turns(
        pace, budget_, [&] { return finished(); },
        [&](int round, std::int64_t turn) {
          take_turn("completions", options_.completions,
                    std::max(turn, least_completion_work(instance_.jobs(), best_.bound())),
                    &Packer::complete_bins);
          strength_ = round;
          take_turn("walk", options_.walk, turn, &Packer::empty_bins);
          take_turn("subsets", options_.subsets, turn, &Packer::search_subsets);
          take_turn("patterns", options_.patterns, turn, &Packer::search_patterns);
          if (round >= options_.pairs_wait)
            take_turn("pairs", options_.pairs, turn, &Packer::search_pairs);
        });
  }

 private:
  [[nodiscard]] bool finished() const { return best_.proven() || budget_.exhausted(); }

  void take_turn(const char* method, Share share, std::int64_t turn,
                 void (Packer::*work)(Budget&)) {
    if (!share || finished()) return;
    best_.credit(method);
    Budget part = budget_.part(share.of(turn));
    (this->*work)(part);
  }

  /// Numbers the bins that are in use. The jobs with none get one more.
  void offer(Solution bin_of) {
    std::vector<int> number(instance_.jobs() + 1, no_machine);
    int bins = 0;
    for (int& bin : bin_of) {
      if (number[bin + 1] == no_machine) number[bin + 1] = bins++;
      bin = number[bin + 1];
    }
    best_.offer(bin_of, bins);
  }

  Decision follow(SearchResult result, int bins) {
    if (result.decision == Decision::found) offer(std::move(result.solution));
    if (result.decision == Decision::refuted) best_.tighten(bins + 1);
    return result.decision;
  }

  void start() {
    offer(first_fit_decreasing(instance_.sizes, target_.load));
    best_.tighten(bins_bound(instance_.sizes, target_.load));
    if (best_.proven() || budget_.stop().requested()) return;
    offer(best_fit_decreasing(instance_.sizes, target_.load));
    if (finished() || !options_.greedy_fill) return;
    best_.credit("greedy_fill");
    if (auto packing = pack_greedily(instance_, target_.load, budget_)) offer(std::move(*packing));
  }

  void complete_bins(Budget& part) {
    const Stock stock(instance_);
    const int bins = best_.bound();
    if (suits_completions(stock, target_, bins))
      follow(decide_by_completions(stock, target_, bins, random_, part), bins);
  }

  /// The incumbent without its lightest bins. Their jobs overfill the next lightest.
  [[nodiscard]] Solution squeezed_into(int bins) const {
    std::vector<std::pair<Size, int>> by_load(best_.value());
    for (int bin = 0; bin < best_.value(); ++bin) by_load[bin].second = bin;
    Solution bin_of = best_.solution();
    for (int job = 0; job < instance_.jobs(); ++job)
      by_load[bin_of[job]].first += instance_.sizes[job];
    std::ranges::sort(by_load, std::greater());
    std::vector<int> number(best_.value(), no_machine);
    std::vector<Size> loads(bins);
    for (int bin = 0; bin < bins; ++bin) {
      number[by_load[bin].second] = bin;
      loads[bin] = by_load[bin].first;
    }
    LoadHeap heap(loads);
    for (int job = 0; job < instance_.jobs(); ++job) {
      const int kept = number[bin_of[job]];
      bin_of[job] = kept != no_machine ? kept : heap.add(instance_.sizes[job]);
    }
    return bin_of;
  }

  /// Walks on from the last turn, unless a packing with as few bins has been found since.
  void empty_bins(Budget& part) {
    constexpr int steps_to_bound = 8;
    while (!best_.proven() && !part.exhausted()) {
      if (!schedule_ || schedule_->machines() >= best_.value() ||
          schedule_->machines() < best_.bound()) {
        const int step = std::max(1, (best_.value() - best_.bound()) / steps_to_bound >> misses_);
        instance_.machines = best_.value() - step;
        schedule_.emplace(instance_, squeezed_into(instance_.machines));
        part.spend(50 * Size{instance_.jobs()});
      }
      // Bins of many jobs need finer splits than the walk's.
      if (instance_.jobs() / schedule_->machines() >= 5) {
        Budget half = part.part(part.left() / 2);
        rebalance(*schedule_, target_, strength_, random_, half);
      }
      if (walk_to(target_, *schedule_, random_, part)) {
        offer(schedule_->machine_of());
      } else if (schedule_->machines() < best_.value() - 1) {
        schedule_.reset();
        ++misses_;
      }
    }
  }

  void search_subsets(Budget& part) {
    constexpr int most_candidates = 1 << 17;
    if (!SubsetSearch::suits(instance_)) return;
    close_gap(best_, part, [&](int bins) {
      instance_.machines = bins;
      Incumbent loads(instance_, target_, part.stop());
      const Decision decision = target_.met_by(loads.value())
                                    ? Decision::found
                                    : MachineFilling(loads, part, most_candidates).decide(target_);
      return follow({decision, loads.solution()}, bins);
    });
  }

  void search_patterns(Budget& part) {
    instance_.machines = best_.bound();
    if (!PatternTree::suits(instance_)) return;
    if (!tree_) tree_.emplace(Stock(instance_), target_, part.stop());
    tree_->aim_at(target_, best_.solution(), part);
    while (!best_.proven() && !part.exhausted()) {
      const auto totals = tree_->price(best_.bound(), part);
      if (!totals || !totals->rule_out(best_.bound())) break;
      best_.tighten(static_cast<int>((totals->stock + 1) / totals->floor + 1));
    }
    const auto decide = [&](int bins, Budget& work) {
      return follow(tree_->decide(bins, work), bins);
    };
    // The LP's bound is nearly always the optimum.
    if (best_.value() - best_.bound() > 1) {
      Budget most = part.part(part.left() / 4 * 3);
      decide(best_.bound(), most);
    }
    close_gap(best_, part, [&](int bins) { return decide(bins, part); });
  }

  void search_pairs(Budget& part) {
    while (!best_.proven() && !part.exhausted()) {
      const int bins = instance_.machines = best_.bound();
      if (!PairSearch::suits(instance_)) return;
      if (!pairs_ || !pairs_->asks(target_, bins))
        pairs_.emplace(instance_, target_, best_.solution(), options_.cut_rounds, part.stop());
      if (follow(pairs_->advance(part), bins) != Decision::refuted) return;
    }
  }

  PackingOptions options_;
  /// Each search sets the machines that it needs.
  Instance instance_;
  Target target_;
  Bins& best_;
  Random& random_;
  Budget& budget_;
  std::optional<Schedule> schedule_;
  int strength_ = 0;
  /// How often the walk has failed to empty several bins at once.
  int misses_ = 0;
  std::optional<PatternTree> tree_;
  std::optional<PairSearch> pairs_;
};

/// For a stop that comes before the items are even sorted.
Answer next_fit(std::span<const Size> sizes, Size capacity) {
  Solution bin_of;
  bin_of.reserve(sizes.size());
  int bin = 0;
  for (Size room = capacity; const Size size : sizes) {
    if (size > room) std::tie(bin, room) = std::pair(bin + 1, capacity);
    room -= size;
    bin_of.push_back(bin);
  }
  return {.solution = std::move(bin_of),
          .bound = (std::reduce(sizes.begin(), sizes.end()) - 1) / capacity + 1,
          .text_metrics = Credits().measurements()};
}

}  // namespace

Answer pack_into_fewest(std::span<const Size> sizes, Size capacity, Run& run, Budget& budget,
                        const Settings& options) {
  assert(!sizes.empty() && capacity >= 1 && std::ranges::max(sizes) <= capacity);
  const auto sorted = SortedJobs::unless_stopped({1, {sizes.begin(), sizes.end()}}, budget.stop());
  if (!sorted) return next_fit(sizes, capacity);
  const ForcedBins forced(sorted->sizes, capacity);
  const auto all_bins = [&](int bins) { return std::max(forced.bins + bins, 1); };
  Bins best;
  best.report_to(run, all_bins);
  if (forced.kernel.empty()) {
    best.offer({}, 0);
    best.tighten(0);
  } else {
    Packer(PackingOptions(options), forced.kernel, capacity, best, run.random, budget).run();
  }
  return {.solution = sorted->by_job(forced.expand(best.solution())),
          .bound = all_bins(std::min(best.bound(), best.value())),
          .text_metrics = best.credits().measurements()};
}

}  // namespace fairgrid::identical
