#pragma once

#include <algorithm>
#include <compare>
#include <vector>

namespace fairgrid {

template <class Key>
struct KeyedMachine {
  Key key;
  int machine;
  auto operator<=>(const KeyedMachine&) const = default;
};

/// A binary heap of machines, with the one on top that comes `Before` all others. Only an
/// `Addressable` one knows where each machine is, which `promote` needs and the rest pay for.
template <class Key, class Before, bool Addressable>
class MachineHeap {
 public:
  using Entry = KeyedMachine<Key>;

  explicit MachineHeap(int machines)
    requires(Addressable)
      : place_(machines, absent) {}
  explicit MachineHeap(std::vector<Entry> entries)
    requires(!Addressable)
      : entries_(std::move(entries)) {
    std::make_heap(entries_.begin(), entries_.end(),
                   [](Entry a, Entry b) { return Before()(b, a); });
  }

  [[nodiscard]] const std::vector<Entry>& entries() const { return entries_; }
  [[nodiscard]] Entry top() const { return entries_.front(); }
  void demote_top(Key key) { sink({key, top().machine}); }

  void pop() {
    if constexpr (Addressable) place_[top().machine] = absent;
    const Entry last = entries_.back();
    entries_.pop_back();
    if (!entries_.empty()) sink(last);
  }

  /// Adds the machine if it is absent.
  void promote(Entry entry)
    requires(Addressable)
  {
    int place = place_[entry.machine];
    if (place == absent) {
      place = static_cast<int>(entries_.size());
      entries_.emplace_back();
    }
    for (; place > 0 && Before()(entry, entries_[(place - 1) / 2]); place = (place - 1) / 2)
      put(place, entries_[(place - 1) / 2]);
    put(place, entry);
  }

 private:
  static constexpr int absent = -1;

  void put(int place, Entry entry) {
    entries_[place] = entry;
    if constexpr (Addressable) place_[entry.machine] = place;
  }

  void sink(Entry entry) {
    const int size = static_cast<int>(entries_.size());
    int place = 0;
    for (int child = 1; child < size; child = 2 * place + 1) {
      if (child + 1 < size)
        child += static_cast<int>(Before()(entries_[child + 1], entries_[child]));
      if (!Before()(entries_[child], entry)) break;
      put(place, entries_[child]);
      place = child;
    }
    put(place, entry);
  }

  std::vector<Entry> entries_;
  std::vector<int> place_;
};

}  // namespace fairgrid
