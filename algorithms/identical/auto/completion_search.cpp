#include "algorithms/identical/auto/completion_search.hpp"

#include <utility>

#include "algorithms/identical/auto/completions.hpp"

namespace fairgrid::identical {
namespace {

/// A job with fewer ways than this is worth branching on.
constexpr std::size_t few_ways = 8;
/// So few are searched in full.
constexpr int last_machines = 10;

class CompletionSearch {
 public:
  CompletionSearch(Stock stock, Target target, int machines, Budget& budget)
      : stock_(std::move(stock)),
        target_(target),
        machines_(machines),
        slack_(target.slack(stock_.total(), machines)),
        budget_(budget),
        completer_(stock_, target, budget),
        witnesses_(stock_.kinds()) {}

  /// The whole tree gets a part of the work, and dives get the rest.
  Decision decide(Random& random) {
    if (!fill_forced_machines()) return Decision::refuted;
    const Decision decision = search_within(budget_.left() / 8);
    if (decision != Decision::unfinished) return decision;
    return machines_left() > last_machines ? dive_repeatedly(random)
                                           : search_within(budget_.left());
  }

  [[nodiscard]] const std::vector<Pattern>& filled() const { return filled_; }

 private:
  [[nodiscard]] int machines_left() const { return machines_ - static_cast<int>(filled_.size()); }
  [[nodiscard]] bool is_complete() const {
    return machines_left() <= 1 || largest() == stock_.kinds();
  }
  [[nodiscard]] bool must_end() const { return budget_.exhausted() || budget_.spent() >= end_; }

  [[nodiscard]] int largest() const {
    return std::ranges::find_if(stock_.counts, [](int count) { return count > 0; }) -
           stock_.counts.begin();
  }

  /// Large jobs leave little room, and so have few ways. With none, only the largest is asked.
  [[nodiscard]] std::vector<int> anchors() const {
    std::vector<int> kinds{largest()};
    for (int kind = kinds[0] + 1; kind < stock_.kinds() && 2 * stock_.sizes[kind] > target_.load;
         ++kind) {
      if (stock_.counts[kind] > 0) kinds.push_back(kind);
    }
    return kinds;
  }

  void fill(Pattern pattern) {
    for (const int kind : pattern) --stock_.counts[kind];
    slack_ -= target_.slack(stock_.load(pattern));
    filled_.push_back(std::move(pattern));
  }

  void empty_down_to(std::size_t count) {
    for (; filled_.size() > count; filled_.pop_back()) {
      for (const int kind : filled_.back()) ++stock_.counts[kind];
      slack_ += target_.slack(stock_.load(filled_.back()));
    }
  }

  /// The number of the job's ways, or `enough` if that is less. If there are fewer, they are its
  /// witnesses afterwards. Old witnesses only ever show that there are enough, which saves work.
  std::size_t count_ways(int anchor, std::size_t enough) {
    std::vector<Pattern>& ways = witnesses_[anchor];
    std::size_t open = 0;
    for (std::size_t at = 0; at < ways.size() && open < enough; ++at) {
      budget_.spend(10);
      if (target_.slack(stock_.load(ways[at])) <= slack_ && stock_.holds(ways[at]))
        std::swap(ways[open++], ways[at]);
    }
    if (open == enough) return enough;
    ways = completer_.exact_ways(anchor);
    if (ways.size() < enough) {
      for (Pattern& way : completer_.other_ways(anchor, ways, slack_, 2 * enough - ways.size()))
        ways.push_back(std::move(way));
    }
    return std::min(ways.size(), enough);
  }

  /// False if some job has no way left.
  bool fill_forced_machines() {
    for (bool changed = true; std::exchange(changed, false) && slack_ >= 0 && !is_complete();) {
      for (const int anchor : anchors()) {
        if (budget_.exhausted() || is_complete()) return slack_ >= 0;
        if (stock_.counts[anchor] == 0) continue;
        const std::size_t ways = count_ways(anchor, 2);
        if (ways == 0) return false;
        if (ways > 1) continue;
        fill(witnesses_[anchor][0]);
        changed = true;
      }
    }
    return slack_ >= 0;
  }

  /// The first of those with the fewest ways, if that is below the limit.
  std::optional<int> most_constrained(std::span<const int> kinds, std::size_t limit) {
    for (std::size_t cap = few_ways / 2; cap <= limit; cap *= 2) {
      std::optional<int> chosen;
      std::size_t fewest = cap;
      for (const int kind : kinds) {
        if (fewest <= 2 || budget_.exhausted()) break;
        const std::size_t ways = count_ways(kind, fewest);
        if (ways < fewest) std::tie(fewest, chosen) = std::pair(ways, kind);
      }
      if (chosen) return chosen;
    }
    return std::nullopt;
  }

  Decision search_within(std::int64_t work) {
    end_ = budget_.spent() + work;
    return search();
  }

  Decision search() {
    const std::size_t before = filled_.size();
    const Decision decision = fill_forced_machines() ? branch() : Decision::refuted;
    if (decision != Decision::found) empty_down_to(before);
    return decision;
  }

  Decision branch() {
    constexpr std::size_t most_ways = 200;
    if (is_complete()) return Decision::found;
    budget_.spend(100 + stock_.kinds());
    const int anchor = most_constrained(anchors(), few_ways).value_or(largest());
    const std::vector<Pattern> exact = completer_.exact_ways(anchor);
    const Decision by_exact = try_each(exact);
    if (by_exact == Decision::found) return by_exact;
    if (must_end()) return Decision::unfinished;
    const std::vector<Pattern> others = completer_.other_ways(anchor, exact, slack_, most_ways);
    return std::max({by_exact, try_each(others),
                     others.size() < most_ways ? Decision::refuted : Decision::unfinished});
  }

  Decision try_each(const std::vector<Pattern>& ways) {
    Decision decision = Decision::refuted;
    for (const Pattern& way : ways) {
      if (must_end()) return Decision::unfinished;
      fill(way);
      decision = std::max(decision, search());
      if (decision == Decision::found) break;
      empty_down_to(filled_.size() - 1);
    }
    return decision;
  }

  /// Fills machines at random for as long as some job has few ways, and searches the last ones.
  bool dive(std::size_t limit, Random& random) {
    constexpr std::int64_t work_on_last = 1'000'000;
    while (machines_left() > last_machines && !is_complete()) {
      budget_.spend(100 + stock_.kinds());
      std::vector<int> kinds = anchors();
      random.shuffle(kinds);
      // A job's only exact way is nearly always right.
      std::vector<int> sure = kinds;
      std::erase_if(sure, [&](int kind) { return completer_.exact_ways(kind).size() != 1; });
      std::optional<int> anchor = most_constrained(sure, limit);
      if (!anchor) anchor = most_constrained(kinds, limit);
      if (!anchor || witnesses_[*anchor].empty()) return false;
      const std::size_t exact = completer_.exact_ways(*anchor).size();
      fill(witnesses_[*anchor][random.below(exact > 0 ? exact : witnesses_[*anchor].size())]);
      if (!fill_forced_machines()) return false;
    }
    return search_within(work_on_last) == Decision::found;
  }

  /// A wrong choice soon leaves every job many ways, or one job none. So each dive starts somewhere
  /// along the one that went deepest.
  Decision dive_repeatedly(Random& random) {
    constexpr int dives_a_series = 12;
    constexpr int limits = 6;
    const std::size_t forced = filled_.size();
    std::vector<Pattern> deepest;
    std::size_t limit = few_ways;
    for (int dives = 0; budget_.spend(10 * machines_); ++dives) {
      if (dives > 0 && dives % dives_a_series == 0) {
        // The dives have no way even to start.
        if (deepest.size() == forced && limit > 4 * few_ways) break;
        deepest.clear();
        limit = (few_ways / 2) << random.below(limits);
      }
      const std::size_t kept = deepest.empty() ? forced : random.between(forced, deepest.size());
      while (filled_.size() < kept) fill(deepest[filled_.size()]);
      if (dive(limit, random)) return Decision::found;
      if (filled_.size() >= deepest.size()) deepest = filled_;
      empty_down_to(forced);
    }
    return Decision::unfinished;
  }

  Stock stock_;
  Target target_;
  int machines_;
  /// Of the machines that are not yet filled.
  Size slack_;
  Budget& budget_;
  /// A search ends once the budget has spent so much.
  std::int64_t end_ = 0;
  Completer completer_;
  std::vector<Pattern> filled_;
  /// For each kind, the ways that were last listed.
  std::vector<std::vector<Pattern>> witnesses_;
};

}  // namespace

bool suits_completions(const Stock& stock, Target target, int machines) {
  constexpr int most_machines_deep = 2000;
  constexpr int most_jobs_a_machine = 4;
  constexpr Size most_table_bits = Size{1} << 28;
  constexpr Size slacks_in_a_load = 256;
  const int jobs = std::reduce(stock.counts.begin(), stock.counts.end());
  return machines <= most_machines_deep && jobs <= most_jobs_a_machine * machines &&
         target.load <= most_table_bits / jobs &&
         target.slack(stock.total(), machines) <= target.load / slacks_in_a_load;
}

SearchResult decide_by_completions(const Stock& stock, Target target, int machines, Random& random,
                                   Budget& budget) {
  CompletionSearch search(stock, target, machines, budget);
  const Decision decision = search.decide(random);
  return {decision, decision == Decision::found ? stock.schedule_of(search.filled()) : Solution()};
}

}  // namespace fairgrid::identical
