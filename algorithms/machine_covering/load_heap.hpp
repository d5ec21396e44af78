#pragma once

#include <algorithm>
#include <tuple>
#include <vector>

#include "algorithms/machine_covering/instance.hpp"

namespace fairgrid::machine_covering {

/// The machines' loads in a binary heap, for list scheduling. Ties go to the lower machine.
class LoadHeap {
 public:
  explicit LoadHeap(int machines) : heap_(machines) { clear(); }
  explicit LoadHeap(const std::vector<Size>& loads) : LoadHeap(static_cast<int>(loads.size())) {
    for (Entry& entry : heap_) entry.load = loads[entry.machine];
    std::make_heap(heap_.begin(), heap_.end(), [](Entry a, Entry b) { return b < a; });
  }

  void clear() {
    int machine = 0;
    for (Entry& entry : heap_) entry = {0, machine++};
  }

  /// Adds the job to the least loaded machine, and returns that machine.
  int add(Size size) {
    const Entry raised{heap_[0].load + size, heap_[0].machine};
    std::size_t hole = 0;
    for (std::size_t child = 1; child < heap_.size(); child = 2 * hole + 1) {
      if (child + 1 < heap_.size() && heap_[child + 1] < heap_[child]) ++child;
      if (raised < heap_[child]) break;
      heap_[hole] = heap_[child];
      hole = child;
    }
    heap_[hole] = raised;
    return raised.machine;
  }

  [[nodiscard]] Size smallest() const { return heap_[0].load; }
  [[nodiscard]] Size largest() const { return std::max_element(heap_.begin(), heap_.end())->load; }

 private:
  struct Entry {
    Size load;
    int machine;
    bool operator<(const Entry& other) const {
      return std::tie(load, machine) < std::tie(other.load, other.machine);
    }
  };

  std::vector<Entry> heap_;
};

}  // namespace fairgrid::machine_covering
