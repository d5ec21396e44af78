#include "algorithms/proof/appraisal.hpp"

#include <algorithm>
#include <cassert>
#include <tuple>

namespace fairgrid::proof {
namespace {

/// The checker holds a partial set in about 150 bytes, three times over.
constexpr std::size_t most_partial_sets = 2'000'000;
constexpr std::size_t most_links = 60'000'000;

/// The sets of one machine's jobs that no other set beats in work, lack and price together.
class Frontier {
 public:
  struct Set {
    Amount work = 0;
    /// What is still missing of the need.
    Amount lack = 0;
    Amount price = 0;
    int link = -1;
  };

  Frontier(const Twins& group, const Prices& prices, Stop stop) : sets_{{.lack = group.need}} {
    const auto item = [&](int job) {
      return std::tuple(-prices[job], group.column->work[job], group.column->gain[job]);
    };
    std::vector<int> order = group.jobs;
    std::erase_if(order, [&](int job) {
      return prices[job] <= 0 && (group.need == 0 || group.column->gain[job] == 0);
    });
    std::ranges::stable_sort(order, {}, item);
    int useless = -1;
    for (const int job : order) {
      if (useless >= 0 && item(useless) == item(job)) continue;
      if (!add(job, group, prices[job])) useless = job;
      if (sets_.size() > most_partial_sets || links_.size() > most_links || stop.requested())
        throw GaveUp();
    }
  }

  [[nodiscard]] const std::vector<Set>& sets() const { return sets_; }
  [[nodiscard]] std::int64_t states() const { return states_; }

  [[nodiscard]] std::vector<int> jobs_of(const Set& set) const {
    std::vector<int> jobs;
    for (int link = set.link; link >= 0; link = links_[link].second)
      jobs.push_back(links_[link].first);
    return jobs;
  }

 private:
  /// Whether the job makes a new set.
  bool add(int job, const Twins& group, Amount price) {
    const Amount work = group.column->work[job];
    const Amount gain = group.column->gain[job];
    const std::size_t links_before = links_.size();
    states_ += std::ssize(sets_);
    merged_.clear();
    auto old = sets_.begin();
    for (const Set& set : sets_) {
      if (set.work + work > group.room) break;
      const Set larger{set.work + work, std::max<Amount>(0, set.lack - gain), set.price + price,
                       static_cast<int>(links_.size())};
      while (old != sets_.end() &&
             std::tie(old->work, old->lack) <= std::tie(larger.work, larger.lack))
        keep(*old++);
      if (keep(larger)) links_.emplace_back(job, set.link);
    }
    while (old != sets_.end()) keep(*old++);
    std::swap(sets_, merged_);
    return links_.size() > links_before;
  }

  /// They come in order of work, and then of lack.
  bool keep(const Set& set) {
    if (!merged_.empty()) {
      const Set& last = merged_.back();
      assert(last.work <= set.work);
      if (last.lack <= set.lack && last.price >= set.price) return false;
      if (last.work == set.work && last.lack == set.lack) merged_.pop_back();
    }
    merged_.push_back(set);
    return true;
  }

  std::vector<Set> sets_;
  std::vector<Set> merged_;
  /// A set's last job, and the link of the set without it.
  std::vector<std::pair<int, int>> links_;
  std::int64_t states_ = 0;
};

/// For each job, the most that a set with it could collect.
std::vector<Amount> ceilings(const Frontier& frontier, const Twins& group, const Prices& prices) {
  std::vector<Amount> dearest;
  for (const Frontier::Set& set : frontier.sets())
    dearest.push_back(dearest.empty() ? set.price : std::max(dearest.back(), set.price));
  std::vector<Amount> most;
  most.reserve(group.jobs.size());
  for (const int job : group.jobs) {
    const auto end = std::ranges::upper_bound(frontier.sets(), group.room - group.column->work[job],
                                              {}, &Frontier::Set::work);
    most.push_back(prices[job] + dearest[end - frontier.sets().begin() - 1]);
  }
  return most;
}

}  // namespace

/// Prices of at most the work cannot collect more than the room; likewise, negated, for the need.
std::optional<Appraisal> appraise_plainly(const OpenCase& open, const Prices& prices) {
  __int128_t total = 0;
  for (const int job : open.free_jobs()) total += prices[job];
  for (const Twins& group : open.groups()) {
    const auto all = [&](auto holds) { return std::ranges::all_of(group.jobs, holds); };
    const auto count = static_cast<__int128_t>(group.machines.size());
    if (all([&](int job) {
          return prices[job] <= -std::min(group.column->gain[job], group.need);
        })) {
      total += count * group.need;
    } else if (all([&](int job) { return prices[job] <= group.column->work[job]; })) {
      total -= count * group.room;
    } else {
      return std::nullopt;
    }
  }
  return total > 0 ? std::optional(Appraisal{prices, -1}) : std::nullopt;
}

Appraisal appraise(const OpenCase& open, Prices prices, Stop stop) {
  assert(!open.is_impossible() && std::ssize(prices) == open.jobs());
  if (auto plain = appraise_plainly(open, prices)) return *plain;
  Appraisal found{std::move(prices)};
  for (const int job : open.free_jobs()) found.surplus -= found.prices[job];

  std::vector<std::vector<Amount>> losses;
  for (const Twins& group : open.groups()) {
    const Frontier frontier(group, found.prices, stop);
    found.states += frontier.states() + std::ssize(group.jobs);
    const Frontier::Set dearest = std::ranges::max(
        frontier.sets(), {},
        [](const Frontier::Set& set) { return std::pair(set.lack == 0, set.price); });
    if (dearest.lack > 0)
      return {.prices = std::move(found.prices), .surplus = -1, .states = found.states};
    assert(dearest.work <= group.room);
    found.surplus += static_cast<__int128_t>(dearest.price) * std::ssize(group.machines);
    found.sets.push_back(frontier.jobs_of(dearest));
    for (Amount& most : losses.emplace_back(ceilings(frontier, group, found.prices)))
      most = dearest.price - most;
  }
  for (std::size_t group = 0; group < losses.size(); ++group) {
    std::vector<int>& jobs = found.affordable.emplace_back();
    for (std::size_t place = 0; place < losses[group].size(); ++place) {
      if (losses[group][place] <= found.surplus) jobs.push_back(open.groups()[group].jobs[place]);
    }
  }
  return found;
}

}  // namespace fairgrid::proof
