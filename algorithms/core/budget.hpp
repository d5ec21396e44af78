#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>

namespace fairgrid {

/// Tells an algorithm to return its best answer now. Asking costs one load.
class Stop {
 public:
  /// A stop that never comes.
  Stop() = default;
  explicit Stop(const std::atomic<bool>& flag) : flag_(&flag) {}

  [[nodiscard]] bool requested() const { return flag_->load(std::memory_order_relaxed); }

 private:
  static inline const std::atomic<bool> never{false};
  const std::atomic<bool>* flag_ = &never;
};

/// Counted work. A search that ends on its budget repeats exactly; only a Stop cuts it elsewhere.
/// A number that an algorithm spends is a rough cost of that step, there to keep its methods'
/// shares fair. Like every tuning constant it steers the search, so changing one needs a new
/// revision.
class Budget {
 public:
  static constexpr std::int64_t unlimited = std::int64_t{1} << 62;

  explicit Budget(std::int64_t limit = unlimited, Stop stop = {}) : limit_(limit), stop_(stop) {}
  Budget(const Budget&) = delete;
  Budget& operator=(const Budget&) = delete;
  ~Budget() {
    if (whole_ != nullptr) whole_->spend(spent_);
  }

  /// A budget for one phase, charged to this one when it goes out of scope.
  [[nodiscard]] Budget part(std::int64_t limit) { return {*this, std::min(limit, left())}; }

  /// Counts the work, and says whether more may follow.
  bool spend(std::int64_t work = 1) {
    spent_ += work;
    return !exhausted();
  }

  [[nodiscard]] bool exhausted() const { return spent_ >= limit_ || stop_.requested(); }
  [[nodiscard]] std::int64_t spent() const { return spent_; }
  [[nodiscard]] std::int64_t left() const { return std::max<std::int64_t>(0, limit_ - spent_); }
  [[nodiscard]] Stop stop() const { return stop_; }

 private:
  Budget(Budget& whole, std::int64_t limit) : limit_(limit), stop_(whole.stop_), whole_(&whole) {}

  std::int64_t limit_;
  std::int64_t spent_ = 0;
  Stop stop_;
  Budget* whole_ = nullptr;
};

}  // namespace fairgrid
