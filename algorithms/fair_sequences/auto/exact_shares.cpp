// Starts from evenly spread copies. Then, at each length, a local search swaps neighbours and a
// depth-first search fills place after place, both to beat the incumbent.
#include "algorithms/fair_sequences/auto/exact_shares.hpp"

#include "algorithms/fair_sequences/bounds.hpp"
#include "algorithms/search/sorting.hpp"
#include "algorithms/search/turns.hpp"

namespace fairgrid::fair_sequences {
namespace {

/// The search recurses once for each place.
constexpr int longest_share_search = 2000;
/// Of taking a swap that makes the gaps one place later in all.
constexpr double chance_of_worse = 0.02;

/// Each symbol has a phase of its own, so that those with as many copies do not come in a block.
Solution spread_copies(std::span<const int> copies) {
  std::vector<Keyed> times;
  for (int symbol = 0; symbol < std::ssize(copies); ++symbol) {
    const double phase = (symbol + 0.5) / static_cast<double>(copies.size());
    for (int copy = 0; copy < copies[symbol]; ++copy)
      times.emplace_back((copy + phase) / copies[symbol], symbol);
  }
  return sorted_by_key(std::move(times), {});
}

bool swap_neighbours(Solution& sequence, std::span<const int> deadlines, Random& random,
                     Budget& budget) {
  const auto length = static_cast<int>(sequence.size());
  // Each copy keeps its number as it moves. Its gap is the one that follows it.
  std::vector<int> copy_at(length);
  std::vector<int> previous(length);
  std::vector<int> gaps(length);
  std::vector<int> last(deadlines.size());
  for (int place = 0; place < length; ++place) last[sequence[place]] = place - length;
  std::int64_t lateness = 0;
  for (int place = 0; place < length; ++place) {
    const int before = std::exchange(last[sequence[place]], place);
    copy_at[place] = place;
    previous[place] = (before + length) % length;
    gaps[previous[place]] = place - before;
    lateness += std::max(0, place - before - deadlines[sequence[place]]);
  }
  const auto shift = [&](int place, int step) {
    const int copy = copy_at[place];
    const auto late = [&] {
      const int deadline = deadlines[sequence[place]];
      return std::max(0, gaps[copy] - deadline) + std::max(0, gaps[previous[copy]] - deadline);
    };
    const int before = late();
    gaps[copy] -= step;
    gaps[previous[copy]] += step;
    return late() - before;
  };
  for (budget.spend(20 * std::int64_t{length}); lateness > 0 && budget.spend(15);) {
    const int one = random.below(length);
    const int other = (one + 1) % length;
    if (sequence[one] == sequence[other]) continue;
    const int change = shift(one, 1) + shift(other, -1);
    if (change > 1 || (change == 1 && !random.chance(chance_of_worse))) {
      shift(one, -1);
      shift(other, 1);
      continue;
    }
    lateness += change;
    std::swap(sequence[one], sequence[other]);
    std::swap(copy_at[one], copy_at[other]);
  }
  return lateness == 0;
}

class ShareSearch {
 public:
  ShareSearch(std::span<const int> deadlines, std::vector<int> copies, int length, Budget& budget)
      : deadlines_(deadlines),
        left_(std::move(copies)),
        first_(left_.size(), -1),
        last_(left_.size(), -1),
        length_(length),
        budget_(budget) {}

  SearchResult search() {
    // A rotation brings any symbol to the first place.
    const Decision decision = place(0);
    return {decision, std::move(sequence_)};
  }

 private:
  Decision place(int symbol) {
    const auto here = static_cast<int>(sequence_.size());
    const int first = first_[symbol] < 0 ? here : first_[symbol];
    if (here + std::int64_t{left_[symbol]} * deadlines_[symbol] < first + length_)
      return Decision::refuted;
    const auto before = std::tuple(first_[symbol], last_[symbol], left_[symbol]);
    std::tie(first_[symbol], last_[symbol], left_[symbol]) =
        std::tuple(first, here, left_[symbol] - 1);
    sequence_.push_back(symbol);
    const Decision decision = fill();
    if (decision != Decision::refuted) return decision;
    sequence_.pop_back();
    std::tie(first_[symbol], last_[symbol], left_[symbol]) = before;
    return decision;
  }

  Decision fill() {
    const auto here = static_cast<int>(sequence_.size());
    if (here == length_) return Decision::found;
    if (!budget_.spend(50 + 15 * std::ssize(left_))) return Decision::unfinished;
    std::vector<std::pair<int, int>> due;
    for (int symbol = 0; symbol < std::ssize(left_); ++symbol) {
      if (left_[symbol] > 0) due.emplace_back(last_[symbol] + deadlines_[symbol], symbol);
    }
    std::ranges::sort(due);
    for (int rank = 0; rank < std::ssize(due); ++rank) {
      if (due[rank].first < here + rank) return Decision::refuted;
    }
    for (const auto& [latest, symbol] : due) {
      if (const Decision decision = place(symbol); decision != Decision::refuted) return decision;
    }
    return Decision::refuted;
  }

  std::span<const int> deadlines_;
  std::vector<int> left_;
  std::vector<int> first_;
  std::vector<int> last_;
  int length_;
  Budget& budget_;
  Solution sequence_;
};

}  // namespace

Answer solve_with_exact_shares(const Instance& instance, Run& run, Budget& budget) {
  const auto period = static_cast<int>(share_period(instance));
  const int most_periods = instance.max_length / period;
  Incumbent incumbent;
  incumbent.report_to(run);
  const auto offer = [&](const Solution& sequence) {
    incumbent.offer(sequence, cost_of(instance, sequence));
  };
  const std::vector<int> once = exact_copies(instance, 1);
  offer(spread_copies(once));
  incumbent.tighten(counting_bound(instance, budget.stop()));
  for (int symbol = 0; symbol < instance.symbols(); ++symbol)
    incumbent.tighten(instance.priorities[symbol] * ((period - 1) / once[symbol] + 1));

  // No sequence of so many periods, or fewer, beats the incumbent.
  int refuted = 0;
  const auto finished = [&] { return incumbent.proven() || budget.exhausted(); };
  take_turns({100 * std::int64_t{period}}, budget, finished, [&](int round, std::int64_t turn) {
    for (int periods = refuted + 1, rank = 1;
         periods <= most_periods && rank <= round + 1 && !finished();) {
      const Cost to_beat = incumbent.value();
      const std::vector<int> deadlines = deadlines_for(instance, to_beat - 1);
      const std::vector<int> copies = exact_copies(instance, periods);
      Solution sequence = std::ssize(incumbent.solution()) == periods * period
                              ? incumbent.solution()
                              : spread_copies(copies);
      incumbent.credit("local");
      Budget part = budget.part(2 * turn / rank / rank);
      if (Budget half = part.part(part.left() / 2);
          swap_neighbours(sequence, deadlines, run.random, half))
        offer(sequence);
      if (incumbent.value() < to_beat) continue;
      incumbent.credit("exact");
      const SearchResult result =
          periods * period > longest_share_search
              ? SearchResult()
              : ShareSearch(deadlines, copies, periods * period, part).search();
      if (result.decision == Decision::found) offer(result.solution);
      if (result.decision == Decision::refuted && periods == refuted + 1) ++refuted;
      if (result.decision != Decision::found) rank = ++periods - refuted;
    }
    if (refuted == most_periods) incumbent.tighten(incumbent.value());
  });
  Answer answer = incumbent.answer();
  answer.text_metrics = incumbent.credits().measurements();
  return answer;
}

}  // namespace fairgrid::fair_sequences
