// R. K. Ahuja, K. Mehlhorn, J. B. Orlin and R. E. Tarjan, "Faster algorithms for the shortest path
//   problem", Journal of the ACM 37(2), 1990.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <vector>

namespace fairgrid {

/// A priority queue into which nothing comes that is cheaper than what last left it. An item waits
/// in the bucket of the highest bit in which the two costs differ.
template <class Item>
class RadixHeap {
 public:
  void push(double cost, Item item) {
    // Keys rise with the costs, negative ones included. Adding zero turns -0 into 0.
    const auto bits = std::bit_cast<std::uint64_t>(cost + 0.0);
    put({cost < 0 ? ~bits : bits | std::uint64_t{1} << 63, item});
  }

  Item pop() {
    if (ties_.empty()) spread_first_bucket();
    const Item item = ties_.back();
    ties_.pop_back();
    return item;
  }

 private:
  struct Entry {
    std::uint64_t key;
    Item item;
  };

  void put(const Entry& entry) {
    if (entry.key == last_key_) return ties_.push_back(entry.item);
    const int bit = 63 - std::countl_zero(entry.key ^ last_key_);
    buckets_[bit].push_back(entry);
    occupied_ |= std::uint64_t{1} << bit;
  }

  void spread_first_bucket() {
    std::vector<Entry>& bucket = buckets_[std::countr_zero(occupied_)];
    occupied_ &= occupied_ - 1;
    last_key_ = bucket.front().key;
    for (const Entry& entry : bucket) last_key_ = std::min(last_key_, entry.key);
    for (const Entry& entry : bucket) put(entry);
    bucket.clear();
  }

  std::uint64_t last_key_ = 0;
  std::uint64_t occupied_ = 0;
  std::vector<Item> ties_;
  std::array<std::vector<Entry>, 64> buckets_;
};

}  // namespace fairgrid
