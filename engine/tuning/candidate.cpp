#include "engine/tuning/candidate.hpp"

#include <algorithm>
#include <array>

#include "algorithms/core/portable_math.hpp"

namespace fairgrid {

bool Candidate::has_always_answered() const {
  return std::ranges::all_of(
      scores, [](const auto& run) { return run.second.tier == Score::Tier::answered; });
}

Yardstick::Yardstick(std::span<const Candidate> candidates, const Candidate& leader, bool is_time)
    : is_time_(is_time) {
  std::vector<double> costs;
  std::vector<const Candidate*> best;
  for (const Candidate& candidate : candidates) {
    if (candidate.runs() > 1 && &candidate != &leader) best.push_back(&candidate);
    for (const auto& [heat, score] : candidate.scores) {
      if (!std::isnan(score.cost)) costs.push_back(score.cost);
    }
  }
  const bool has_one_sign =
      !costs.empty() && (std::ranges::min(costs) > 0 || std::ranges::max(costs) < 0);
  std::erase(costs, 0);
  for (double& cost : costs) cost = std::abs(cost);
  std::ranges::sort(costs);
  knee_ = costs.empty() ? 1 : has_one_sign ? 1e-9 * costs.front() : costs[costs.size() / 2];

  constexpr std::size_t most_references = 10;
  std::ranges::stable_sort(best, std::greater{}, &Candidate::runs);
  best.insert(best.begin(), &leader);
  best.resize(std::min(best.size(), most_references));
  set_levels(std::move(best));

  double worst = 0;
  for (const Candidate& candidate : candidates) {
    for (const auto& [heat, score] : candidate.scores) {
      if (levels_.contains(heat) && !std::isnan(score.cost))
        worst = std::max(worst, std::abs(scaled(score.cost) - levels_[heat]));
    }
  }
  if (worst > 0) penalty_ = 2 * worst;
}

double Yardstick::scaled(double cost) const {
  return std::copysign(portable_log(1 + std::abs(cost) / knee_), cost);
}

/// Fits each cost as its heat's level plus its candidate's offset, a few times in turn.
void Yardstick::set_levels(std::vector<const Candidate*> best) {
  std::vector<double> offsets(best.size());
  for (int pass = 0; pass < 3; ++pass) {
    std::map<int, std::pair<double, int>> sums;
    for (std::size_t index = 0; index < best.size(); ++index) {
      for (const auto& [heat, score] : best[index]->scores) {
        if (score.tier != Score::Tier::answered) continue;
        sums[heat].first += scaled(score.cost) - offsets[index];
        ++sums[heat].second;
      }
    }
    for (const auto& [heat, sum] : sums) levels_[heat] = sum.first / sum.second;
    for (std::size_t index = 0; index < best.size(); ++index) {
      std::map<int, Score> answered = best[index]->scores;
      std::erase_if(answered,
                    [](const auto& run) { return run.second.tier != Score::Tier::answered; });
      offsets[index] = answered.empty() ? 0 : mean_of(answered);
    }
  }
}

double Yardstick::mean_of(const std::map<int, Score>& scores) const {
  double sum = 0;
  bool has_failed = false;
  for (const auto& [heat, score] : scores) {
    const auto level = levels_.find(heat);
    if (level == levels_.end()) {
      // To answer where none of the best does is as good as to fail is bad.
      sum -= score.tier == Score::Tier::answered ? penalty_ : 0;
    } else if (std::isnan(score.cost)) {
      has_failed = true;
    } else {
      sum += scaled(score.cost) - level->second;
    }
  }
  return sum / static_cast<double>(scores.size()) + (has_failed ? penalty_ : 0);
}

int Yardstick::duel(const Candidate& one, const Candidate& other, bool by_failures_alone) const {
  // What the second has more of than the first, the weightiest first.
  enum Flaw { failed, unanswered, cost, unproven };
  std::array<double, 4> excess{};
  for (const auto& [heat, own] : one.scores) {
    const auto found = other.scores.find(heat);
    if (found == other.scores.end()) continue;
    const Score& rival = found->second;
    for (const auto& [score, sign] : {std::pair(own, -1), std::pair(rival, 1)}) {
      if (score.tier != Score::Tier::answered)
        excess[score.tier == Score::Tier::failed ? failed : unanswered] += sign;
      if (!score.is_proven && !by_failures_alone) excess[unproven] += sign;
    }
    if (by_failures_alone || std::isnan(own.cost - rival.cost)) continue;
    excess[cost] += is_time_ ? rival.cost - own.cost : scaled(rival.cost) - scaled(own.cost);
  }
  const auto* first = std::ranges::find_if(excess, [](double amount) { return amount != 0; });
  if (first == excess.end()) return 0;
  return *first > 0 ? 1 : -1;
}

}  // namespace fairgrid
