#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "io/job/plan.hpp"

namespace fairgrid {

/// From keys to non-zero words, in about 20 bytes each: a node-based map would take three times
/// that, and ten million rows must fit the master. Keys are hashes already.
class KeyMap {
 public:
  [[nodiscard]] std::size_t size() const { return size_; }

  void reserve(std::size_t count) {
    if (count + count / 8 < slots_.size()) return;
    const auto old = std::exchange(slots_, std::vector<Slot>(count + count / 3 + 16));
    for (const Slot& slot : old) {
      if (slot.word != 0) slots_[place_of(slot.key)] = slot;
    }
  }

  void set(Key key, std::uint64_t word) {
    if (size_ + size_ / 8 + 2 >= slots_.size()) reserve(size_ + size_ / 2 + 16);
    Slot& slot = slots_[place_of(key)];
    size_ += slot.word == 0 ? 1 : 0;
    slot = {key, word};
  }

  /// 0 if the key is not there.
  [[nodiscard]] std::uint64_t get(Key key) const { return slots_[place_of(key)].word; }

 private:
  struct Slot {
    Key key = 0;
    std::uint64_t word = 0;
  };

  [[nodiscard]] std::size_t place_of(Key key) const {
    auto place = static_cast<std::size_t>((__uint128_t{key} * slots_.size()) >> 64);
    while (slots_[place].word != 0 && slots_[place].key != key) {
      if (++place == slots_.size()) place = 0;
    }
    return place;
  }

  std::vector<Slot> slots_ = std::vector<Slot>(16);
  std::size_t size_ = 0;
};

/// From each run's key to its Plan::run_index plus one.
inline KeyMap run_numbers(const Plan& plan) {
  KeyMap numbers;
  numbers.reserve(plan.runs());
  plan.for_each_task([&](Task task) { numbers.set(plan.run_key(task), plan.run_index(task) + 1); });
  return numbers;
}

}  // namespace fairgrid
