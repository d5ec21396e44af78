// Meets in the middle. The subsets of the small items are listed by their work, and a depth-first
// search over the large ones looks up those that bring the work within the limits.
#include "algorithms/balance/auto/patterns.hpp"

#include "algorithms/identical/bounds.hpp"

namespace fairgrid::balance {
namespace {

constexpr std::int64_t longest_tail = 1 << 21;

class PatternLister {
 public:
  PatternLister(const Model& model, const Limits& limits, int machine, Budget& budget,
                const std::function<bool(const GrowingPattern&)>& visit)
      : limits_(limits), budget_(budget), visit_(visit), pattern_(model, limits, machine) {
    for (int item = 0; item < model.size(); ++item) {
      if (!model.items[item].allows(machine) || !pattern_.can_take(item)) continue;
      items_.push_back(item);
      works_.push_back(model.work(item));
      most_jobs_ = std::max(most_jobs_, model.needs[item][count_dimension]);
    }
    before_ = identical::prefix_sums(works_);
    head_ = static_cast<int>(items_.size());
    budget.spend(200 + 20 * Size{model.size()});
  }

  bool list() {
    const std::int64_t longest = std::clamp<std::int64_t>(budget_.left() / 100, 16, longest_tail);
    while (2 * head_ > std::ssize(items_) + 1 && std::ssize(items_) - head_ < 64 &&
           2 * std::ssize(tail_) <= longest && !budget_.exhausted())
      lengthen_tail();
    index_tail();
    return extend(0);
  }

 private:
  struct Tail {
    Size work;
    /// Bit 0 is the smallest item.
    std::uint64_t members;
    int jobs;
    int moves;
  };

  [[nodiscard]] int tail_item(int bit) const { return items_[items_.size() - 1 - bit]; }

  void lengthen_tail() {
    const int bit = static_cast<int>(items_.size()) - head_;
    const int item = items_[--head_];
    std::uint64_t rivals = 0;
    pattern_.take(item);
    for (int other = 0; other < bit; ++other)
      rivals |= static_cast<std::uint64_t>(!pattern_.can_take(tail_item(other))) << other;
    std::vector<Tail> longer;
    for (const Tail& tail : tail_) {
      if (tail.work > pattern_.room(work_dimension)) break;
      const Tail both{tail.work + works_[head_], tail.members | std::uint64_t{1} << bit,
                      static_cast<int>(tail.jobs + pattern_.sum(count_dimension)),
                      static_cast<int>(tail.moves + pattern_.moves())};
      if ((tail.members & rivals) == 0 && tail.jobs <= pattern_.room(count_dimension) &&
          both.moves <= limits_.moves)
        longer.push_back(both);
    }
    pattern_.drop();
    std::vector<Tail> merged(tail_.size() + longer.size());
    std::ranges::merge(tail_, longer, merged.begin(), {}, &Tail::work, &Tail::work);
    tail_ = std::move(merged);
    budget_.spend(100 + 8 * std::ssize(tail_));
  }

  void index_tail() {
    while (tail_.back().work >> shift_ > std::ssize(tail_)) ++shift_;
    for (int at = 0; at < std::ssize(tail_); ++at)
      starts_.resize((tail_[at].work >> shift_) + 1, at);
  }

  bool complete_with(const Tail& tail) {
    const std::size_t held = pattern_.items().size();
    std::uint64_t members = tail.members;
    for (; members != 0 && pattern_.can_take(tail_item(std::countr_zero(members)));
         members &= members - 1)
      pattern_.take(tail_item(std::countr_zero(members)));
    const bool goes_on = members != 0 || !pattern_.is_full_enough() || visit_(pattern_);
    while (pattern_.items().size() > held) pattern_.drop();
    return goes_on && budget_.spend(20 + 15 * std::popcount(tail.members));
  }

  bool complete() {
    const Size lack = std::max<Size>(0, pattern_.lack(work_dimension));
    if (lack > tail_.back().work) return true;
    for (auto tail = tail_.begin() + starts_[lack >> shift_];
         tail != tail_.end() && tail->work <= pattern_.room(work_dimension); ++tail) {
      budget_.spend(3);
      if (tail->work >= lack && tail->jobs >= pattern_.lack(count_dimension) &&
          tail->jobs <= pattern_.room(count_dimension) &&
          tail->moves + pattern_.moves() <= limits_.moves && !complete_with(*tail))
        return false;
    }
    return true;
  }

  bool extend(int from) {
    if (!budget_.spend(35) || !complete()) return false;
    const auto count = std::ssize(items_);
    const Size more_items = std::max<Size>(0, (pattern_.lack(count_dimension) - 1) / most_jobs_);
    const Size largest = pattern_.room(work_dimension) - before_[count] +
                         before_[std::max<Size>(0, count - more_items)];
    auto next = std::partition_point(works_.begin() + from, works_.begin() + head_,
                                     [&](Size work) { return work > largest; }) -
                works_.begin();
    for (; next < head_ && pattern_.room(count_dimension) > 0; ++next) {
      const Size end = std::min(count, next + pattern_.room(count_dimension));
      if (before_[end] - before_[next] < pattern_.lack(work_dimension)) break;
      budget_.spend(3);
      if (!pattern_.can_take(items_[next])) continue;
      pattern_.take(items_[next]);
      const bool goes_on = pattern_.moves() > limits_.moves || extend(static_cast<int>(next) + 1);
      pattern_.drop();
      if (!goes_on) return false;
    }
    return true;
  }

  const Limits& limits_;
  Budget& budget_;
  const std::function<bool(const GrowingPattern&)>& visit_;
  GrowingPattern pattern_;
  /// The first `head_` of them are searched, and the others listed.
  std::vector<int> items_;
  int head_ = 0;
  std::vector<Size> works_;
  std::vector<Size> before_;
  Size most_jobs_ = 1;
  std::vector<Tail> tail_{Tail{}};
  /// The first tail with at least each work, less its last `shift_` bits.
  std::vector<int> starts_;
  int shift_ = 0;
};

}  // namespace

bool list_patterns(const Model& model, const Limits& limits, int machine, Budget& budget,
                   const std::function<bool(const GrowingPattern&)>& visit) {
  return PatternLister(model, limits, machine, budget, visit).list();
}

}  // namespace fairgrid::balance
