#pragma once

#include <sys/mman.h>

#include <algorithm>
#include <cstddef>
#include <memory>

namespace fairgrid::semi_matching {

/// An array that starts uninitialised, and asks for huge pages: reading a large graph at random
/// otherwise waits on page faults and page tables more than on the data.
template <class Item>
class LargeArray {
 public:
  explicit LargeArray(std::size_t size) : items_(std::make_unique_for_overwrite<Item[]>(size)) {
#ifdef MADV_HUGEPAGE
    constexpr std::size_t huge_page = std::size_t{2} << 20;
    void* start = items_.get();
    std::size_t bytes = size * sizeof(Item);
    if (std::align(huge_page, huge_page, start, bytes) != nullptr) {
      madvise(start, bytes - bytes % huge_page, MADV_HUGEPAGE);
    }
#endif
  }

  LargeArray(std::size_t size, Item value) : LargeArray(size) {
    std::fill_n(items_.get(), size, value);
  }

  Item& operator[](std::size_t index) { return items_[index]; }
  const Item& operator[](std::size_t index) const { return items_[index]; }

 private:
  std::unique_ptr<Item[]> items_;
};

}  // namespace fairgrid::semi_matching
