// A restart in each vector lane. A lane keeps its k candidates in registers and its loads sorted
// in memory, where one branch-free pass of minima and maxima places two jobs. Loads are held
// relative to the smallest, so that they mostly fit 16 bits.
#include <algorithm>
#include <array>
#include <limits>

#include "algorithms/machine_covering/paper/restarts.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "algorithms/machine_covering/paper/restarts_lanes.cpp"
#include <hwy/foreach_target.h>  // Must come before highway.h.

#include <hwy/aligned_allocator.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace fairgrid::machine_covering::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// RestartStream, for consecutive restarts side by side.
template <class Lane>
class LaneStreams {
 public:
  using Tag = hn::ScalableTag<Lane>;

  HWY_INLINE LaneStreams(std::uint64_t seed, std::int64_t first) {
    std::array<std::array<std::uint16_t, hn::MaxLanes(Tag())>, 3> words{};
    for (std::size_t lane = 0; lane < words[0].size(); ++lane) {
      const RestartStream stream(seed, first + lane);
      words[0][lane] = stream.a;
      words[1][lane] = stream.b;
      words[2][lane] = stream.c;
    }
    a_ = hn::LoadU(Words(), words[0].data());
    b_ = hn::LoadU(Words(), words[1].data());
    c_ = hn::LoadU(Words(), words[2].data());
    counter_ = hn::Zero(Words());
  }

  HWY_INLINE hn::Vec<Tag> below(int count) {
    const auto word = a_ + b_ + counter_;
    counter_ += hn::Set(Words(), 1);
    a_ = b_ ^ hn::ShiftRight<5>(b_);
    b_ = c_ + hn::ShiftLeft<3>(c_);
    c_ = (hn::ShiftLeft<6>(c_) | hn::ShiftRight<10>(c_)) + word;
    const auto draw = hn::MulHigh(word, hn::Set(Words(), count));
    if constexpr (sizeof(Lane) == 2) {
      return hn::BitCast(Tag(), draw);
    } else if constexpr (sizeof(Lane) == 4) {
      return hn::PromoteTo(Tag(), draw);
    } else {
      return hn::PromoteTo(Tag(), hn::PromoteTo(hn::Rebind<std::int32_t, Tag>(), draw));
    }
  }

 private:
  using Words = hn::Rebind<std::uint16_t, Tag>;
  hn::Vec<Words> a_, b_, c_, counter_;
};

/// Each lane's k largest unassigned jobs, from the largest down.
template <class Lane, int K>
class LaneCandidates {
 public:
  using Tag = hn::ScalableTag<Lane>;
  using Vector = hn::Vec<Tag>;

  HWY_INLINE explicit LaneCandidates(const Lane* sizes) {
    for (int place = 0; place < K; ++place) sizes_[place] = hn::Set(Tag(), sizes[place]);
  }

  /// Removes each lane's chosen job. All lanes have taken as many, so the same one comes next.
  HWY_INLINE Vector take(Vector chosen, Lane next_size) {
    Vector taken = sizes_[0];
#pragma GCC unroll 8
    for (int place = 0; place + 1 < K; ++place) {
      const auto stays = hn::Gt(chosen, hn::Set(Tag(), place));
      taken = hn::IfThenElse(stays, sizes_[place + 1], taken);
      sizes_[place] = hn::IfThenElse(stays, sizes_[place], sizes_[place + 1]);
    }
    sizes_[K - 1] = hn::Set(Tag(), next_size);
    return taken;
  }

 private:
  std::array<Vector, K> sizes_;
};

/// Each lane's loads, from the smallest up.
template <class Lane>
class LaneLoads {
 public:
  using Tag = hn::ScalableTag<Lane>;
  using Vector = hn::Vec<Tag>;
  static constexpr std::size_t lanes = hn::MaxLanes(Tag());

  explicit LaneLoads(int machines)
      : machines_(machines), loads_(hwy::AllocateAligned<Lane>((machines + 2) * lanes)) {
    if (!loads_) throw std::bad_alloc();
    std::fill_n(row(machines), 2 * lanes, std::numeric_limits<Lane>::max());
  }

  void clear() {
    std::fill_n(row(0), machines_ * lanes, 0);
    smallest_.fill(0);
  }

  /// Gives one job, and then another, to the least loaded machine.
  HWY_INLINE void add_two(Vector first, Vector second) {
    Lane* HWY_RESTRICT load = row(0);
    const Lane* last = row(machines_ - 1);
    const Vector raised = hn::Load(Tag(), load) + first;
    const Vector runner_up = hn::Load(Tag(), load + lanes);
    const Vector raised_again = hn::Min(raised, runner_up) + second;
    const Vector low = hn::Min(raised_again, hn::Max(raised, runner_up));
    const Vector high = hn::Max(raised_again, hn::Max(raised, runner_up));

    // Merges low and high into the untouched loads, which move down to fill the gap.
    Vector with_low = low;
    Vector with_high = high;
    Vector previous = low;
#pragma GCC unroll 2
    for (; load < last; load += lanes) {
      const Vector untouched = hn::Load(Tag(), load + 2 * lanes);
      hn::Store(hn::Min(untouched, hn::Min(with_low, with_high)), Tag(), load);
      with_high = hn::Max(previous, high);
      with_low = hn::Max(untouched, low);
      previous = untouched;
    }
    hn::Store(hn::Min(with_low, with_high), Tag(), load);
  }

  /// Moves each lane's smallest load out of the lanes.
  HWY_INLINE void rebase() {
    for (std::size_t lane = 0; lane < lanes; ++lane) smallest_[lane] += row(0)[lane];
    const Vector base = hn::Load(Tag(), row(0));
    for (int machine = 0; machine < machines_; ++machine) {
      hn::Store(hn::Load(Tag(), row(machine)) - base, Tag(), row(machine));
    }
  }

  /// As of the last rebase.
  [[nodiscard]] const std::array<Size, lanes>& smallest() const { return smallest_; }

 private:
  Lane* row(int machine) { return loads_.get() + machine * lanes; }

  int machines_;
  hwy::AlignedFreeUniquePtr<Lane[]> loads_;
  std::array<Size, lanes> smallest_{};
};

/// How many jobs may be placed between rebases, or 0 if the lanes are too narrow. No load passes
/// the smallest by more than the largest size, so after j more jobs none passes (2 + j / m) times
/// it.
template <class Lane>
int jobs_between_rebases(const SortedJobs& sorted) {
  const Size multiples = std::numeric_limits<Lane>::max() / std::max<Size>(sorted.sizes[0], 1);
  if (multiples < 4) return 0;
  const Size jobs = std::min<Size>(multiples - 2, 1 << 20) * sorted.machines;
  return static_cast<int>(std::min<Size>(jobs, 1 << 20)) & ~1;
}

template <class Lane, int K>
BestRestart search(const Restarts& restarts) {
  const auto jobs = static_cast<int>(restarts.sorted.sizes.size());
  const int stretch = jobs_between_rebases<Lane>(restarts.sorted);
  // Jobs of size zero keep the candidates full to the end, and make the count even.
  std::vector<Lane> sizes(jobs + K + 1);
  std::ranges::copy(restarts.sorted.sizes, sizes.begin());
  LaneLoads<Lane> loads(restarts.sorted.machines);

  BestRestart best;
  do {
    LaneStreams<Lane> streams(restarts.seed, best.done);
    LaneCandidates<Lane, K> candidates(sizes.data());
    loads.clear();
    for (int job = 0; job < jobs; loads.rebase()) {
      const int end = std::min(jobs, job + stretch);
      for (; job < std::min(end, jobs - K); job += 2) {
        const auto first = candidates.take(streams.below(K), sizes[job + K]);
        loads.add_two(first, candidates.take(streams.below(K), sizes[job + K + 1]));
      }
      for (; job < end; job += 2) {
        const auto first = candidates.take(streams.below(jobs - job), 0);
        loads.add_two(first, candidates.take(streams.below(jobs - job - 1), 0));
      }
    }
    for (const Size smallest : loads.smallest()) {
      if (!best.record(smallest, restarts)) return best;
    }
  } while (!restarts.stop.requested());
  return best;
}

template <class Lane, int K = 2>
BestRestart search_with_any_k(const Restarts& restarts) {
  // Past these, the candidates spill from the registers, or a heap beats a pass over all loads.
  constexpr int most_candidates = 8;
  constexpr int most_machines_a_lane = 64;
  if constexpr (K <= most_candidates) {
    if (restarts.candidates != K) return search_with_any_k<Lane, K + 1>(restarts);
    if (restarts.sorted.machines <= int{most_machines_a_lane * LaneLoads<Lane>::lanes}) {
      return search<Lane, K>(restarts);
    }
  }
  return best_restart_plainly(restarts);
}

BestRestart search_in_narrowest_lanes(const Restarts& restarts) {
#if HWY_TARGET == HWY_SCALAR
  return best_restart_plainly(restarts);
#else
  if (jobs_between_rebases<std::int16_t>(restarts.sorted) > 0) {
    return search_with_any_k<std::int16_t>(restarts);
  }
  if (jobs_between_rebases<std::int32_t>(restarts.sorted) > 0) {
    return search_with_any_k<std::int32_t>(restarts);
  }
  if (jobs_between_rebases<std::int64_t>(restarts.sorted) > 0) {
    return search_with_any_k<std::int64_t>(restarts);
  }
  return best_restart_plainly(restarts);
#endif
}

}  // namespace fairgrid::machine_covering::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fairgrid::machine_covering {

HWY_EXPORT(search_in_narrowest_lanes);

BestRestart best_restart_in_lanes(const Restarts& restarts) {
  return HWY_DYNAMIC_DISPATCH(search_in_narrowest_lanes)(restarts);
}

}  // namespace fairgrid::machine_covering
#endif
