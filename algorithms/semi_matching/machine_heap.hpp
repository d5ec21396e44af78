#pragma once

#include <vector>

namespace fairgrid::semi_matching {

/// A binary max-heap of machines, in which a machine's key can change.
class MachineHeap {
 public:
  struct Entry {
    double key;
    int machine;
  };

  explicit MachineHeap(int machines) : place_(machines, absent) {}

  [[nodiscard]] bool empty() const { return entries_.empty(); }
  [[nodiscard]] Entry top() const { return entries_.front(); }

  void pop() {
    place_[top().machine] = absent;
    const Entry last = entries_.back();
    entries_.pop_back();
    if (!empty()) sink(last);
  }

  void lower_top(double key) { sink({key, top().machine}); }

  /// Adds the machine if it is absent.
  void raise(int machine, double key) {
    int place = place_[machine];
    if (place == absent) {
      place = static_cast<int>(entries_.size());
      entries_.emplace_back();
    }
    for (; place > 0 && entries_[(place - 1) / 2].key < key; place = (place - 1) / 2) {
      put(place, entries_[(place - 1) / 2]);
    }
    put(place, {key, machine});
  }

 private:
  static constexpr int absent = -1;

  void put(int place, Entry entry) {
    entries_[place] = entry;
    place_[entry.machine] = place;
  }

  void sink(Entry entry) {
    const int size = static_cast<int>(entries_.size());
    int place = 0;
    for (int child = 1; child < size; child = 2 * place + 1) {
      if (child + 1 < size)
        child += static_cast<int>(entries_[child + 1].key > entries_[child].key);
      if (entries_[child].key <= entry.key) break;
      put(place, entries_[child]);
      place = child;
    }
    put(place, entry);
  }

  std::vector<Entry> entries_;
  std::vector<int> place_;
};

}  // namespace fairgrid::semi_matching
