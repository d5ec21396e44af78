#include "algorithms/identical/auto/subset_scan.hpp"

#include <array>
#include <bit>
#include <numeric>

namespace fairgrid::identical {
namespace {

/// A slice has about so many sums of each half, and the table 32 bits for each of them.
constexpr std::int64_t sums_a_slice = 1 << 13;
constexpr std::int64_t most_sums_a_slice = 4 * sums_a_slice;
constexpr std::uint64_t mark_bits = 1 << 19;

/// Roughly how many subsets of some jobs have a sum of at most `most`.
class SubsetCount {
 public:
  explicit SubsetCount(Size most) : unit_(most / bins + 1) {}

  void add(Size size) {
    const Size shift = (size + unit_ / 2) / unit_;
    for (Size bin = bins - 1; bin >= shift; --bin) counts_[bin] += counts_[bin - shift];
  }
  [[nodiscard]] double total() const {
    return std::accumulate(counts_.begin(), counts_.end(), 0.0);
  }

 private:
  static constexpr Size bins = 256;
  Size unit_;
  std::array<double, bins> counts_{1};
};

/// How many of the largest jobs make a half with as many subsets as the other.
int balanced_cut(std::span<const Size> sizes, Size most) {
  SubsetCount large(most);
  SubsetCount small(most);
  int cut = 0;
  for (int end = static_cast<int>(sizes.size()); cut < end;) {
    if (large.total() <= small.total()) {
      large.add(sizes[cut++]);
    } else {
      small.add(sizes[--end]);
    }
  }
  return cut;
}

/// The first place from `at` on whose sum is at least `least`.
std::uint32_t first_reaching(std::span<const Subset> sums, std::uint32_t at, Size least) {
  for (const std::uint32_t stride : {512U, 16U, 1U}) {
    while (at + stride <= sums.size() && sums[at + stride - 1].sum < least) at += stride;
  }
  return at;
}

/// Marks short ranges of numbers, and may take others for marked as well.
class Marks {
 public:
  Marks(std::vector<std::uint64_t>& words, Size width)
      : width_(width), shift_(std::bit_width(static_cast<std::uint64_t>(width))) {
    words.assign(mark_bits / 64, 0);
    words_ = words.data();
  }

  /// The range is no longer than a cell, so it touches at most two.
  void mark_from(Size least) const {
    for (const Size end : {least, least + width_}) words_[cell(end) / 64] |= bit(end);
  }
  [[nodiscard]] bool has(Size number) const {
    return (words_[cell(number) / 64] & bit(number)) != 0;
  }

 private:
  [[nodiscard]] std::uint64_t cell(Size number) const {
    return static_cast<std::uint64_t>(number >> shift_) % mark_bits;
  }
  [[nodiscard]] std::uint64_t bit(Size number) const {
    return std::uint64_t{1} << cell(number) % 64;
  }

  Size width_;
  int shift_;
  std::uint64_t* words_;
};

}  // namespace

std::int64_t SubsetScan::Half::select(Window slice) {
  selected = 0;
  for (std::size_t at = 0; at < few.size(); ++at) {
    begins[at] = first_reaching(many, begins[at], slice.least - few[at].sum);
    ends[at] = first_reaching(many, begins[at], slice.most + 1 - few[at].sum);
    selected += ends[at] - begins[at];
  }
  return selected;
}

void SubsetScan::Half::for_each(auto visit) const {
  for (std::size_t at = 0; at < few.size(); ++at) {
    const Subset one = few[at];
    for (const Subset other : std::span(many).subspan(begins[at], ends[at] - begins[at])) {
      visit(Subset{one.sum + other.sum, one.members | other.members});
    }
  }
}

SubsetScan::SubsetScan(const Instance& instance, Target easiest, Target hardest,
                       std::size_t most_subsets)
    : instance_(instance),
      total_(std::reduce(instance.sizes.begin(), instance.sizes.end())),
      target_(easiest),
      hardest_(hardest),
      most_subsets_(most_subsets) {}

bool SubsetScan::list_halves(Stop stop) {
  // Long runs through `many` are quick, until that list outgrows the cache.
  constexpr std::size_t few_for_a_million = 1 << 10;
  const Size most = window().most;
  const int cut = balanced_cut(instance_.sizes, most);
  Budget budget(Budget::unlimited, stop);
  for (int job = 0; job < instance_.jobs(); ++job) {
    Half& half = job < cut ? large_ : small_;
    auto& list = half.few.size() * few_for_a_million <= half.many.size() ? half.few : half.many;
    if (!extend_sums(list, {instance_.sizes[job], Members{1} << job}, most, budget)) return false;
  }
  for (auto* list : {&small_.few, &small_.many}) {
    std::ranges::reverse(*list);
    for (Subset& subset : *list) subset.sum = -subset.sum;
  }
  for (Half* half : {&large_, &small_}) {
    half->begins.assign(half->few.size(), 0);
    half->ends = half->begins;
  }
  slice_width_ = most / 16 + 1;
  return true;
}

bool SubsetScan::narrow() {
  if (target_ == hardest_) return false;
  target_ = hardest_.eased_by(target_.slack(hardest_.load) / 2);
  std::erase_if(found_, [&, window = window()](Subset one) { return !window.holds(one.sum); });
  return true;
}

/// Pairs the selected sums of the two halves. False if the pairs are too many.
bool SubsetScan::match(Budget& budget) {
  const auto [least, most] = window();
  const auto keep_marked = [](const Half& half, Marks marks, std::vector<Subset>& room) {
    if (std::ssize(room) < half.selected) room.resize(half.selected);
    Subset* end = room.data();
    half.for_each([&](Subset one) {
      *end = one;
      end += marks.has(one.sum) ? 1 : 0;
    });
    return std::span(room.data(), end);
  };
  const auto thin = [](std::span<Subset> subsets, Marks marks) {
    const auto gone =
        std::ranges::remove_if(subsets, [&](Subset one) { return !marks.has(one.sum); });
    return subsets.first(subsets.size() - gone.size());
  };
  Marks marks(marks_, most - least);
  large_.for_each([marks, most = most](Subset one) { marks.mark_from(one.sum - most); });
  std::span<Subset> smalls = keep_marked(small_, marks, small_left_);
  marks = Marks(marks_, most - least);
  for (const Subset& one : smalls) marks.mark_from(one.sum + least);
  const std::span<Subset> larges = keep_marked(large_, marks, large_left_);

  // Wider cells fall differently on the table, which weeds out most false matches.
  marks = Marks(marks_, 64 * std::min(most - least + 1, Size{1} << 55));
  for (const Subset& one : larges) marks.mark_from(one.sum - most);
  smalls = thin(smalls, marks);
  if (smalls.empty()) return true;
  std::ranges::sort(smalls, {}, [](Subset one) { return std::pair(one.sum, one.members); });
  budget.spend(40 * std::ssize(smalls) + 10 * std::ssize(larges));

  for (const Subset& large : larges) {
    auto small = std::ranges::lower_bound(smalls, large.sum - window().most, {}, &Subset::sum);
    for (; small != smalls.end() && large.sum - small->sum >= window().least; ++small) {
      found_.push_back({large.sum - small->sum, large.members | small->members});
      budget.spend(5);
    }
    while (found_.size() > most_subsets_) {
      if (!narrow()) return false;
    }
  }
  return true;
}

Decision SubsetScan::advance(Budget& budget) {
  if (window().least > window().most) return Decision::found;
  if (slice_width_ == 0) {
    if (!list_halves(budget.stop())) return Decision::refuted;
    budget.spend(20'000 + 12 * (std::ssize(large_.many) + std::ssize(small_.many)));
  }
  while (std::max(slice_begin_, window().least) <= window().most) {
    if (!budget.spend(20 * (std::ssize(large_.few) + std::ssize(small_.few)))) {
      return Decision::unfinished;
    }
    const auto [least, most] = window();
    const Window slice{slice_begin_, std::min(slice_begin_ + slice_width_ - 1, most)};
    const std::int64_t larges = large_.select(slice);
    const std::int64_t smalls =
        larges == 0 ? 0 : small_.select({slice.least - most, slice.most - least});
    const std::int64_t sums = std::max(larges, smalls);
    if (smalls > 0 && sums > most_sums_a_slice) {
      if (slice_width_ > (most - least) / 4 + 1) {
        slice_width_ /= 2;
      } else if (!narrow()) {
        return Decision::refuted;
      }
      continue;
    }
    if (smalls > 0) {
      budget.spend(4000 + 2 * larges + smalls);
      if (!match(budget)) return Decision::refuted;
    }
    slice_begin_ = slice.most + 1;
    if (sums < sums_a_slice) slice_width_ += std::min(slice_width_ / 2 + 1, most);
    if (sums > 2 * sums_a_slice && slice_width_ > most - least) slice_width_ -= slice_width_ / 4;
  }
  return Decision::found;
}

}  // namespace fairgrid::identical
