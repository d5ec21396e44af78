// Lists the subsets whose sums lie in a narrow window, in time 2^(n/2) but little memory. As in
// Schroeppel and Shamir's method, neither half's sums are stored: each is the sum of two shorter
// lists. In place of their heaps, the sums are made one slice of the range at a time, and matched
// through a table of bits that stays in the cache.
//
// R. Schroeppel and A. Shamir, "A T = O(2^(n/2)), S = O(2^(n/4)) algorithm for certain NP-complete
//   problems", SIAM Journal on Computing 10(3), 1981.
#pragma once

#include "algorithms/identical/auto/subset_sums.hpp"
#include "algorithms/identical/target.hpp"
#include "algorithms/search/decision.hpp"

namespace fairgrid::identical {

class SubsetScan {
 public:
  /// It aims at the window of `easiest`. While that holds more than `most_subsets`, it moves the
  /// target toward `hardest`. There are at most 64 sizes, from largest to smallest.
  SubsetScan(const Instance& instance, Target easiest, Target hardest, std::size_t most_subsets);

  /// Goes on where the last call ended. `refuted` says that the subsets are too many.
  Decision advance(Budget& budget);

  /// Once found: the subsets are all those in this target's window.
  [[nodiscard]] Target target() const { return target_; }
  std::vector<Subset> take_subsets() { return std::move(found_); }

 private:
  /// The sums of one of `few` and one of `many`, both sorted.
  struct Half {
    std::vector<Subset> few{Subset{}};
    std::vector<Subset> many{Subset{}};
    /// For each of `few`, the part of `many` that makes a sum in the slice.
    std::vector<std::uint32_t> begins;
    std::vector<std::uint32_t> ends;
    std::int64_t selected = 0;

    /// Returns how many sums lie in it. A slice never begins before the last one did.
    std::int64_t select(Window slice);
    void for_each(auto visit) const;
  };

  bool list_halves(Stop stop);
  bool narrow();
  bool match(Budget& budget);
  [[nodiscard]] Window window() const { return target_.window(total_, instance_.machines); }

  const Instance& instance_;
  Size total_;
  Target target_;
  Target hardest_;
  std::size_t most_subsets_;
  Half large_;
  /// Its sums are negated, so that both halves are read upward.
  Half small_;
  Size slice_begin_ = 0;
  Size slice_width_ = 0;
  std::vector<std::uint64_t> marks_;
  std::vector<Subset> large_left_;
  std::vector<Subset> small_left_;
  std::vector<Subset> found_;
};

}  // namespace fairgrid::identical
