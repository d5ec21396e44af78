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
/// in the bucket of its highest digit that differs from that cost's.
template <class Item>
class RadixHeap {
 public:
  void push(double cost, Item item) {
    // Keys rise with the costs, negative ones included. Adding zero turns -0 into 0.
    const auto bits = std::bit_cast<std::uint64_t>(cost + 0.0);
    put({cost < 0 ? ~bits : bits | std::uint64_t{1} << 63, item});
  }

  [[nodiscard]] bool empty() const { return ties_.empty() && used_places_ == 0; }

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

  /// Wide digits move an item few times, and one word still says which buckets of a place are used.
  static constexpr int digit_bits = 6;
  static constexpr int digits = 1 << digit_bits;
  static constexpr int places = 64 / digit_bits + 1;

  void put(const Entry& entry) {
    if (entry.key == last_key_) return ties_.push_back(entry.item);
    const int place = (63 - std::countl_zero(entry.key ^ last_key_)) / digit_bits;
    const int digit = (entry.key >> place * digit_bits) % digits;
    buckets_[place][digit].push_back(entry);
    used_digits_[place] |= std::uint64_t{1} << digit;
    used_places_ |= 1U << place;
  }

  std::vector<Entry>& take_first_bucket() {
    const int place = std::countr_zero(used_places_);
    std::uint64_t& used = used_digits_[place];
    const int digit = std::countr_zero(used);
    used &= used - 1;
    used_places_ ^= static_cast<unsigned>(used == 0) << place;
    return buckets_[place][digit];
  }

  void spread_first_bucket() {
    std::vector<Entry>& bucket = take_first_bucket();
    last_key_ = bucket.front().key;
    for (const Entry& entry : bucket) last_key_ = std::min(last_key_, entry.key);
    for (const Entry& entry : bucket) put(entry);
    bucket.clear();
  }

  std::uint64_t last_key_ = 0;
  unsigned used_places_ = 0;
  std::array<std::uint64_t, places> used_digits_{};
  std::vector<Item> ties_;
  std::array<std::array<std::vector<Entry>, digits>, places> buckets_;
};

}  // namespace fairgrid
