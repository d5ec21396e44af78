// Focused Metropolis search (Seitz, Alava and Orponen) on the total lateness of the gaps. Each
// step takes a late gap, and tries to pull one of its ends inward or to put a new copy inside it.
//
// S. Seitz, M. Alava and P. Orponen, "Focused local search for random 3-satisfiability", Journal of
//   Statistical Mechanics, P06006, 2005.
#include "algorithms/fair_sequences/auto/repair.hpp"

#include <algorithm>

#include "algorithms/search/index_sets.hpp"

namespace fairgrid::fair_sequences {
namespace {

constexpr int work_per_move = 8;

class Repair {
 public:
  Repair(const Solution& sequence, std::span<const int> deadlines, Random& random)
      : deadlines_(deadlines),
        random_(random),
        length_(std::ssize(sequence)),
        copies_(length_),
        copy_at_(length_),
        late_(length_, 1) {
    std::vector<int> last(deadlines.size());
    for (int place = 0; place < length_; ++place) last[sequence[place]] = place;
    for (int place = 0; place < length_; ++place) {
      copy_at_[place] = place;
      copies_[place].symbol = sequence[place];
      copies_[place].place = place;
      link(std::exchange(last[sequence[place]], place), place);
    }
    for (int copy = 0; copy < length_; ++copy) review(copy);
  }

  [[nodiscard]] bool done() const { return late_[0].empty(); }

  void step() {
    const int start = late_[0][random_.below(late_[0].size())];
    const int end = copies_[start].next;
    const int inside = gap(start, end) - 1;
    // One step in eight is a flip, which changes the counts of copies and so is seldom accepted.
    const int kind = random_.below(8);
    // The smaller of two draws favours short pulls, which disturb the other symbol less.
    const int shift = 1 + random_.below(1 + random_.below(inside));
    if (kind == 0) {
      try_flip(start, copy_at_[wrap(copies_[start].place + 1 + random_.below(inside))]);
    } else if (kind % 2 == 0) {
      try_swap(start, copy_at_[wrap(copies_[start].place + shift)], shift);
    } else {
      try_swap(copy_at_[wrap(copies_[end].place + length_ - shift)], end, shift);
    }
  }

  void write(Solution& sequence) const {
    for (const Copy& copy : copies_) sequence[copy.place] = copy.symbol;
  }

 private:
  struct Copy {
    int symbol = 0;
    int place = 0;
    int previous = 0;
    int next = 0;
  };

  static constexpr int forbidden = 1 << 24;

  [[nodiscard]] int wrap(int place) const { return place >= length_ ? place - length_ : place; }

  [[nodiscard]] int gap(int from, int to) const {
    const int places = copies_[to].place - copies_[from].place;
    return places > 0 ? places : places + length_;
  }

  [[nodiscard]] int lateness(int copy, int places) const {
    return std::max(0, places - deadlines_[copies_[copy].symbol]);
  }

  /// The change in lateness if a copy moves by `shift`. It may not pass a copy of its own symbol.
  [[nodiscard]] int change_by_shift(int copy, int shift) const {
    if (copies_[copy].next == copy) return 0;
    const int before = gap(copies_[copy].previous, copy);
    const int after = gap(copy, copies_[copy].next);
    if (before + shift <= 0 || after - shift <= 0) return forbidden;
    return lateness(copy, before + shift) + lateness(copy, after - shift) - lateness(copy, before) -
           lateness(copy, after);
  }

  /// The change in lateness if the gap between two copies is split at a third.
  [[nodiscard]] int change_by_split(int from, int middle, int to) const {
    return lateness(from, gap(from, middle)) + lateness(from, gap(middle, to)) -
           lateness(from, gap(from, to));
  }

  /// Each unit of added lateness divides the chance by 8.
  bool accept(int change) { return change <= 0 || std::countr_zero(random_.bits()) >= 3 * change; }

  void try_swap(int left, int right, int shift) {
    if (!accept(change_by_shift(left, shift) + change_by_shift(right, -shift))) return;
    std::swap(copy_at_[copies_[left].place], copy_at_[copies_[right].place]);
    std::swap(copies_[left].place, copies_[right].place);
    for (const int copy : {left, right, copies_[left].previous, copies_[right].previous}) {
      review(copy);
    }
  }

  /// Turns `taken`, which lies in the gap after `start`, into a copy of that gap's symbol.
  void try_flip(int start, int taken) {
    const int end = copies_[start].next;
    const Copy old = copies_[taken];
    if (old.next == taken) return;
    const int loss = -change_by_split(old.previous, taken, old.next);
    if (!accept(change_by_split(start, taken, end) + loss)) return;
    link(old.previous, old.next);
    link(start, taken);
    link(taken, end);
    copies_[taken].symbol = copies_[start].symbol;
    for (const int copy : {start, taken, old.previous}) review(copy);
  }

  void link(int from, int to) {
    copies_[from].next = to;
    copies_[to].previous = from;
  }

  void review(int copy) {
    late_.move(copy, lateness(copy, gap(copy, copies_[copy].next)) > 0 ? 0 : IndexSets::no_set);
  }

  std::span<const int> deadlines_;
  Random& random_;
  int length_;
  std::vector<Copy> copies_;
  std::vector<int> copy_at_;
  /// One set: the copies after which the gap is late.
  IndexSets late_;
};

}  // namespace

bool repair(Solution& sequence, std::span<const int> deadlines, Random& random, Budget& budget) {
  Repair search(sequence, deadlines, random);
  while (!search.done() && budget.spend(work_per_move)) search.step();
  search.write(sequence);
  return search.done();
}

}  // namespace fairgrid::fair_sequences
