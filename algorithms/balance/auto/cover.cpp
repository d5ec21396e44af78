#include "algorithms/balance/auto/cover.hpp"

#include <numeric>

#include "algorithms/balance/auto/patterns.hpp"
#include "algorithms/search/sorting.hpp"

namespace fairgrid::balance {
namespace {

constexpr int most_cover_items = 512;
constexpr std::int64_t most_listed_patterns = 1 << 20;

class Cover {
 public:
  Cover(const Model& model, const Limits& limits, Budget& budget)
      : model_(model),
        limits_(limits),
        budget_(budget),
        words_((model.size() + 63) / 64),
        classes_(machine_classes(model, limits)),
        machine_of_(model.size(), no_machine),
        choices_(model.size()) {}

  SearchResult search() {
    const std::int64_t most = std::min(most_listed_patterns, budget_.left() / 400);
    for (int kind = 0; kind < std::ssize(classes_); ++kind) {
      const auto keep = [&](const GrowingPattern& pattern) {
        patterns_.push_back({kind, static_cast<int>(pattern.moves()), pattern.sum(work_dimension)});
        members_.resize(members_.size() + words_);
        for (const int item : pattern.items())
          members_[members_.size() - words_ + item / 64] |= std::uint64_t{1} << item % 64;
        return std::ssize(patterns_) * std::ssize(classes_) < most * (kind + 1) * 2 &&
               std::ssize(patterns_) < most && budget_.spend(30);
      };
      if (!list_patterns(model_, limits_, classes_[kind][0], budget_, keep)) return {};
      unused_.push_back(static_cast<int>(classes_[kind].size()));
    }
    std::vector<int> all(patterns_.size());
    std::iota(all.begin(), all.end(), 0);
    const Decision decision =
        branch(all, {model_.total(work_dimension), model_.size(), limits_.moves,
                     limits_.most_used.value_or(model_.machines)});
    return {decision, std::move(machine_of_)};
  }

 private:
  struct Pattern {
    int kind;
    int moves;
    Size work;
  };
  struct Left {
    Size work;
    int items;
    Size moves;
    int machines;
  };

  void for_each_item(int pattern, auto visit) const {
    for (int word = 0; word < words_; ++word) {
      for (std::uint64_t bits = members_[pattern * words_ + word]; bits != 0; bits &= bits - 1)
        visit(64 * word + std::countr_zero(bits));
    }
  }

  [[nodiscard]] bool overlap(int one, int other) const {
    std::uint64_t shared = 0;
    for (int word = 0; word < words_; ++word)
      shared |= members_[one * words_ + word] & members_[other * words_ + word];
    return shared != 0;
  }

  [[nodiscard]] bool must_fill(int kind) const {
    return unused_[kind] > 0 && !limits_.may_be_empty(classes_[kind][0]);
  }

  /// Drops the patterns that leave the other machines too much work or too little, or too few
  /// moves. False if a machine is left without one.
  bool sift(std::vector<int>& alive, const Left& left) {
    std::vector<Size> least(classes_.size(), no_limit);
    std::vector<Size> most(classes_.size());
    std::vector<Size> moves(classes_.size(), no_limit);
    for (const int index : alive) {
      const Pattern& pattern = patterns_[index];
      least[pattern.kind] = std::min(least[pattern.kind], pattern.work);
      most[pattern.kind] = std::max(most[pattern.kind], pattern.work);
      moves[pattern.kind] = std::min<Size>(moves[pattern.kind], pattern.moves);
    }
    __int128_t room = -left.work;
    __int128_t surplus = left.work;
    Size spare_moves = left.moves;
    if (limits_.most_used) std::ranges::fill(most, std::ranges::max(most));
    for (int kind = 0; kind < std::ssize(classes_); ++kind) {
      if (!must_fill(kind)) least[kind] = moves[kind] = 0;
      if (moves[kind] == no_limit) return false;
      room += __int128_t{most[kind]} * unused_[kind];
      surplus -= __int128_t{least[kind]} * unused_[kind];
      spare_moves -= moves[kind] * unused_[kind];
    }
    if (limits_.most_used) room = __int128_t{most[0]} * left.machines - left.work;
    std::erase_if(alive, [&](int index) {
      const auto [kind, moved, work] = patterns_[index];
      return most[kind] - work > room || work - least[kind] > surplus ||
             moved - moves[kind] > spare_moves;
    });
    return true;
  }

  /// The patterns of the item with the fewest, or of a last machine of its class that has fewer.
  /// Those of scarce items come first.
  std::vector<int> options(const std::vector<int>& alive) {
    std::ranges::fill(choices_, 0);
    std::vector<int> of_kind(classes_.size());
    std::int64_t work = model_.size();
    for (const int index : alive) {
      ++of_kind[patterns_[index].kind];
      for_each_item(index, [&](int item) { ++choices_[item], ++work; });
    }
    budget_.spend(2 * work);
    int item = -1;
    for (int other = 0; other < model_.size(); ++other) {
      if (machine_of_[other] == no_machine && (item < 0 || choices_[other] < choices_[item]))
        item = other;
    }
    int fewest = choices_[item];
    int kind = -1;
    for (int other = 0; other < std::ssize(classes_); ++other) {
      if (unused_[other] == 1 && must_fill(other) && of_kind[other] < fewest)
        fewest = of_kind[kind = other];
    }
    std::vector<Keyed> keyed;
    for (std::size_t at = 0; std::ssize(keyed) < fewest; ++at) {
      const int index = alive[at];
      if (kind >= 0 ? patterns_[index].kind != kind
                    : (members_[index * words_ + item / 64] >> item % 64 & 1) == 0)
        continue;
      double scarcity = 0;
      for_each_item(index, [&](int member) { scarcity += 1.0 / choices_[member]; });
      keyed.emplace_back(patterns_[index].moves - scarcity, index);
    }
    budget_.spend(50 * std::ssize(keyed));
    return sorted_by_key(std::move(keyed), {});
  }

  Decision branch(std::vector<int>& alive, const Left& left) {
    if (left.items == 0) {
      for (int kind = 0; kind < std::ssize(classes_); ++kind) {
        if (must_fill(kind)) return Decision::refuted;
      }
      return Decision::found;
    }
    if (alive.empty() || left.machines == 0) return Decision::refuted;
    if (!budget_.spend(200 + 8 * std::ssize(alive))) return Decision::unfinished;
    if (!sift(alive, left)) return Decision::refuted;
    std::vector<int> rest;
    for (const int chosen : options(alive)) {
      const auto [kind, moves, work] = patterns_[chosen];
      const int machine = classes_[kind][classes_[kind].size() - unused_[kind]--];
      Left after{left.work - work, left.items, left.moves - moves, left.machines - 1};
      for_each_item(chosen, [&](int item) { machine_of_[item] = machine, --after.items; });
      rest.clear();
      for (const int index : alive) {
        if (!overlap(index, chosen) && unused_[patterns_[index].kind] > 0) rest.push_back(index);
      }
      if (!budget_.spend(30 + (1 + words_) * std::ssize(alive))) return Decision::unfinished;
      if (const Decision decision = branch(rest, after); decision != Decision::refuted)
        return decision;
      for_each_item(chosen, [&](int item) { machine_of_[item] = no_machine; });
      ++unused_[kind];
    }
    return Decision::refuted;
  }

  const Model& model_;
  const Limits& limits_;
  Budget& budget_;
  int words_;
  std::vector<std::vector<int>> classes_;
  std::vector<int> unused_;
  std::vector<Pattern> patterns_;
  /// A bit for each item, pattern by pattern.
  std::vector<std::uint64_t> members_;
  Solution machine_of_;
  std::vector<int> choices_;
};

}  // namespace

SearchResult search_cover(const Model& model, const Limits& limits, Budget& budget) {
  if (model.size() > most_cover_items) return {};
  return Cover(model, limits, budget).search();
}

}  // namespace fairgrid::balance
