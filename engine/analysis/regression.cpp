#include "engine/analysis/regression.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "io/text/units.hpp"

namespace fairgrid {
namespace {

/// Such a check runs on every commit, so 5% would cry wolf.
constexpr double false_alarm_chance = 0.01;
/// Where the runs are too few for a test, a mean loss of this many percent is taken for real.
constexpr double usual_noise_percent = 5;

/// Negative for a gain. An answer that is lost or gained counts as 100%.
double loss_percent(const RunOrder& order, const Standing& old, const Standing& now) {
  const int sign = order.compare(old, now).at(Depth::objective);
  const double change = std::abs((now.objective() - old.objective()) / old.objective());
  const bool is_of_objectives = old.share(old.answered()) == now.share(now.answered());
  return 100 * sign * (is_of_objectives && std::isfinite(change) ? change : 1);
}

}  // namespace

void RegressionCheck::add(const RunOrder& order, const Standing& old, const Standing& now,
                          bool is_noisy) {
  if (now.share(now.failed) > old.share(old.failed)) {
    ++new_failures_;
    return;
  }
  const double loss = loss_percent(order, old, now);
  const double lost_proofs = old.share(old.proven) - now.share(now.proven);
  if (!is_noisy) {
    sure_losses_ += loss > threshold_.value_or(0) || lost_proofs > 0 ? 1 : 0;
    return;
  }
  proofs_lost_ += lost_proofs > 0 ? 1 : 0;
  proofs_gained_ += lost_proofs < 0 ? 1 : 0;
  // A verdict near the limit comes and goes as a proof does.
  if (old.settled + now.settled == 0) losses_.push_back(loss);
}

std::string RegressionCheck::finding(std::size_t checks) const {
  if (changed_verdicts_ > 0) return count_text(changed_verdicts_, "verdict") + " changed";
  if (new_failures_ > 0) return count_text(new_failures_, "run") + " newly failed";
  if (sure_losses_ > 0)
    return count_text(sure_losses_, "run") + " that no time limit had cut lost quality or a proof";
  // The p-values are two-sided, and only one side raises the alarm.
  const double level = 2 * false_alarm_chance / static_cast<double>(checks);
  if (proofs_lost_ > proofs_gained_ && sign_test(proofs_lost_, proofs_gained_) < level)
    return fmt::format("it lost {} and gained {}", count_text(proofs_lost_, "proof"),
                       proofs_gained_);
  if (losses_.empty()) return "";
  const double mean = std::reduce(losses_.begin(), losses_.end()) / std::ssize(losses_);
  const SignedRankTest test = wilcoxon(losses_, std::vector<double>(losses_.size()));
  const bool is_significant = test.effect_size > 0 && test.p_value < level;
  const bool is_plain =
      std::ranges::min(losses_) > 0 && mean > threshold_.value_or(usual_noise_percent);
  const bool is_sure = is_significant && mean > threshold_.value_or(-INFINITY);
  if (!is_plain && !is_sure) return "";
  return fmt::format("by {:.3g}% on average (Wilcoxon's test, p = {:.2g})", mean, test.p_value);
}

}  // namespace fairgrid
