#include "algorithms/identical/auto/completion_search.hpp"

#include <utility>

#include "algorithms/identical/auto/completions.hpp"

namespace fairgrid::identical {
namespace {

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

  Decision search() {
    const std::size_t before = filled_.size();
    const Decision decision = fill_forced_machines() ? branch() : Decision::refuted;
    if (decision != Decision::found) empty_down_to(before);
    return decision;
  }

  [[nodiscard]] const std::vector<Pattern>& filled() const { return filled_; }

 private:
  [[nodiscard]] bool is_complete() const {
    return std::ssize(filled_) + 1 >= machines_ || largest() == stock_.kinds();
  }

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

  /// Whether a way that was listed earlier is still open. It only saves work.
  [[nodiscard]] bool is_open(const Pattern& pattern) const {
    return target_.slack(stock_.load(pattern)) <= slack_ &&
           std::ranges::all_of(pattern, [&](int kind) {
             return stock_.counts[kind] >= std::ranges::count(pattern, kind);
           });
  }

  /// All of the job's ways if it has at most one, and otherwise at least two.
  std::vector<Pattern> few_ways(int anchor) {
    std::vector<Pattern> ways = completer_.exact_ways(anchor);
    if (ways.size() > 1) return ways;
    std::vector<Pattern>& others = witnesses_[anchor];
    if (ways.size() + others.size() < 2 ||
        !std::ranges::all_of(others, [&](const Pattern& one) { return is_open(one); })) {
      others = completer_.other_ways(anchor, ways, slack_, 2 - ways.size());
    }
    ways.insert(ways.end(), others.begin(), others.end());
    return ways;
  }

  /// False if some job has no way left.
  bool fill_forced_machines() {
    for (bool changed = true; std::exchange(changed, false) && slack_ >= 0 && !is_complete();) {
      for (const int anchor : anchors()) {
        if (budget_.exhausted() || is_complete()) return true;
        if (stock_.counts[anchor] == 0) continue;
        std::vector<Pattern> ways = few_ways(anchor);
        if (ways.empty()) return false;
        if (ways.size() > 1) continue;
        fill(std::move(ways[0]));
        changed = true;
      }
    }
    return slack_ >= 0;
  }

  Decision branch() {
    constexpr std::size_t most_ways = 200;
    if (is_complete()) return Decision::found;
    if (!budget_.spend(100 + stock_.kinds())) return Decision::unfinished;
    int anchor = largest();
    std::vector<Pattern> exact;
    for (const int kind : anchors()) {
      std::vector<Pattern> ways = completer_.exact_ways(kind);
      if (ways.empty() || (!exact.empty() && ways.size() >= exact.size())) continue;
      anchor = kind;
      exact = std::move(ways);
      if (exact.size() == 1) break;
    }
    const Decision by_exact = try_each(exact);
    if (by_exact == Decision::found || budget_.exhausted()) return by_exact;
    const std::vector<Pattern> others = completer_.other_ways(anchor, exact, slack_, most_ways);
    return std::max({by_exact, try_each(others),
                     others.size() < most_ways ? Decision::refuted : Decision::unfinished});
  }

  Decision try_each(const std::vector<Pattern>& ways) {
    Decision decision = Decision::refuted;
    for (const Pattern& way : ways) {
      if (budget_.exhausted()) return Decision::unfinished;
      fill(way);
      decision = std::max(decision, search());
      if (decision == Decision::found) break;
      empty_down_to(filled_.size() - 1);
    }
    return decision;
  }

  Stock stock_;
  Target target_;
  int machines_;
  /// Of the machines that are not yet filled.
  Size slack_;
  Budget& budget_;
  Completer completer_;
  std::vector<Pattern> filled_;
  /// For each kind, the other ways that last showed it to have a choice.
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

SearchResult decide_by_completions(const Stock& stock, Target target, int machines, Budget& budget) {
  CompletionSearch search(stock, target, machines, budget);
  const Decision decision = search.search();
  return {decision, decision == Decision::found ? stock.schedule_of(search.filled()) : Solution()};
}

}  // namespace fairgrid::identical
