#include "algorithms/identical/auto/candidates.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "algorithms/core/portable_math.hpp"
#include "algorithms/search/sorting.hpp"

namespace fairgrid::identical {
namespace {

/// Slack is weighed in so many steps.
constexpr int slack_steps = 512;
constexpr double weight_of_a_nat = 1 << 14;
/// Where no fractional partition exists the duals grow without end.
constexpr double most_nats = 200;

/// The scaling looks only at the candidates that were among the lightest in some round.
constexpr std::size_t lightest_a_round = 500;
constexpr int rounds = 5;
constexpr int sweeps = 15;

/// Each candidate has a share: the product of a factor for each of its jobs, and one for each step
/// of its slack. The factors are scaled in turn until every job is held once, and the slack is
/// used up. A weight is the negated logarithm of a factor.
class Scaling {
 public:
  explicit Scaling(std::int32_t all_slack)
      : steps_a_slack_((std::int64_t{slack_steps} << 32) / (all_slack + 1)) {
    // At first, few jobs and little slack make a candidate light.
    factors_.fill(0.5);
    round_weights();
  }

  void add(Candidate candidate) {
    for (Members left = candidate.members; left != 0; left &= left - 1) {
      holders_[std::countr_zero(left)].push_back(static_cast<int>(shares_.size()));
    }
    shares_.push_back(portable_exp(std::min(-candidate.weight / weight_of_a_nat, most_nats)));
    steps_.push_back(steps(candidate));
  }

  void sweep(Budget& budget) {
    for (int sweep = 0; sweep < sweeps; ++sweep) {
      scale_jobs();
      scale_slack();
    }
    scale_jobs();
    round_weights();
    budget.spend(sweeps * (1500 + 15 * std::ssize(shares_)));
  }

  [[nodiscard]] std::int32_t weight(Members jobs, int steps) const {
    std::int32_t weight = step_weight_ * steps;
    for (; jobs != 0; jobs &= jobs - 1) weight += weights_[std::countr_zero(jobs)];
    return weight;
  }
  /// Rounded down, so that a partition's sum to at most slack_steps.
  [[nodiscard]] int steps(Candidate candidate) const {
    return static_cast<int>(candidate.slack * steps_a_slack_ >> 32);
  }

 private:
  void scale_jobs() {
    for (int job = 0; job < std::ssize(holders_); ++job) {
      double held = 0;
      for (const int at : holders_[job]) held += shares_[at];
      if (held < 1e-100) continue;
      const double factor = 1 / held;
      for (const int at : holders_[job]) shares_[at] *= factor;
      factors_[job] = std::clamp(factors_[job] * factor, 1e-100, 1e100);
    }
  }

  /// One step of Newton's method, for shares whose sum the jobs then restore.
  void scale_slack() {
    double sum = 0;
    double first = 0;
    double second = 0;
    for (std::size_t at = 0; at < shares_.size(); ++at) {
      sum += shares_[at];
      first += shares_[at] * steps_[at];
      second += shares_[at] * steps_[at] * steps_[at];
    }
    if (sum <= 0) return;
    const double rise = std::clamp((first - slack_steps) / (second - first * first / sum + 1),
                                   std::max(-nats_a_step_, -0.01), 0.01);
    nats_a_step_ += rise;
    std::array<double, slack_steps> factors{1};
    const double factor = portable_exp(-rise);
    for (int step = 1; step < slack_steps; ++step) factors[step] = factors[step - 1] * factor;
    for (std::size_t at = 0; at < shares_.size(); ++at) shares_[at] *= factors[steps_[at]];
  }

  void round_weights() {
    const auto whole = [](double nats) {
      return static_cast<std::int32_t>(std::clamp(nats, -most_nats, most_nats) * weight_of_a_nat);
    };
    for (std::size_t job = 0; job < weights_.size(); ++job) {
      weights_[job] = whole(-portable_log(factors_[job]));
    }
    step_weight_ = whole(nats_a_step_);
  }

  std::int64_t steps_a_slack_;
  std::vector<double> shares_;
  std::vector<int> steps_;
  std::array<std::vector<int>, 64> holders_;
  std::array<double, 64> factors_{};
  double nats_a_step_ = 0.01;
  std::array<std::int32_t, 64> weights_{};
  std::int32_t step_weight_ = 0;
};

}  // namespace

std::optional<std::int64_t> weigh(std::span<Candidate>& candidates, Members jobs, int machines,
                                  std::int32_t all_slack, Budget& budget) {
  Scaling scaling(all_slack);
  const auto set_weights = [&] {
    for (Candidate& one : candidates) one.weight = scaling.weight(one.members, scaling.steps(one));
    budget.spend(15 * std::ssize(candidates));
  };
  set_weights();
  std::span<Candidate> unseen = candidates;
  for (int round = 0; round < rounds && !unseen.empty(); ++round) {
    const std::span<Candidate> lightest = unseen.first(std::min(lightest_a_round, unseen.size()));
    if (budget.stop().requested()) return std::nullopt;
    std::partial_sort(unseen.begin(), lightest.end(), unseen.end());
    for (const Candidate& one : lightest) scaling.add(one);
    unseen = unseen.subspan(lightest.size());
    scaling.sweep(budget);
    set_weights();
  }

  const std::int64_t total = scaling.weight(jobs, slack_steps);
  const std::int64_t least = std::ranges::min(candidates, {}, &Candidate::weight).weight;
  const auto heavy = std::ranges::remove_if(
      candidates, [&](Candidate one) { return one.weight + (machines - 1) * least > total; });
  candidates = candidates.first(candidates.size() - heavy.size());
  if (!sort_unless_stopped(candidates, budget.stop())) return std::nullopt;
  budget.spend(60 * std::ssize(candidates));
  return total;
}

}  // namespace fairgrid::identical
