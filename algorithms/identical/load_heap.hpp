#pragma once

#include "algorithms/identical/instance.hpp"
#include "algorithms/search/machine_heap.hpp"

namespace fairgrid::identical {

/// The machines' loads, for list scheduling. Ties go to the lower machine.
class LoadHeap {
 public:
  explicit LoadHeap(int machines) : LoadHeap(std::vector<Size>(machines)) {}
  explicit LoadHeap(const std::vector<Size>& loads) : heap_(numbered(loads)) {}

  /// Adds the job to the least loaded machine, and returns that machine.
  int add(Size size) {
    const auto [load, machine] = heap_.top();
    heap_.demote_top(load + size);
    return machine;
  }
  [[nodiscard]] Size smallest() const { return heap_.top().key; }
  [[nodiscard]] Size largest() const { return std::ranges::max(heap_.entries()).key; }

 private:
  static std::vector<KeyedMachine<Size>> numbered(const std::vector<Size>& loads) {
    std::vector<KeyedMachine<Size>> entries(loads.size());
    for (int machine = 0; machine < std::ssize(loads); ++machine)
      entries[machine] = {loads[machine], machine};
    return entries;
  }

  MachineHeap<Size, std::less<>, false> heap_;
};

}  // namespace fairgrid::identical
