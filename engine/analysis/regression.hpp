#pragma once

#include "engine/analysis/comparison.hpp"

namespace fairgrid {

/// Tells whether an algorithm got worse between two files. Where the old run ended by itself, any
/// loss past the threshold is real. Where the clock may have cut it, losses must be more than
/// noise.
class RegressionCheck {
 public:
  /// In percent of the objective.
  explicit RegressionCheck(std::optional<double> threshold) : threshold_(threshold) {}

  /// One run, or one instance's repeats together.
  void add(const RunOrder& order, const Standing& old, const Standing& now, bool is_noisy);
  void add_changed_verdict() { ++changed_verdicts_; }

  /// What got worse; empty if nothing did. So many checks share the chance of a false alarm.
  [[nodiscard]] std::string finding(std::size_t checks) const;

 private:
  std::optional<double> threshold_;
  std::int64_t changed_verdicts_ = 0;
  std::int64_t new_failures_ = 0;
  std::int64_t sure_losses_ = 0;
  /// Of the noisy ones: each one's loss in percent, and the proofs.
  std::vector<double> losses_;
  std::int64_t proofs_lost_ = 0;
  std::int64_t proofs_gained_ = 0;
};

}  // namespace fairgrid
