#include "algorithms/proof/open_case.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <numeric>
#include <tuple>

#include "algorithms/relaxation/twins.hpp"

namespace fairgrid::proof {

OpenCase::OpenCase(const BetterSolution& wanted)
    : free_jobs_(wanted.columns[0].work.size()), jobs_(static_cast<int>(free_jobs_.size())) {
  std::iota(free_jobs_.begin(), free_jobs_.end(), 0);
  const std::vector<int> first_equal =
      first_twins(std::ssize(wanted.columns),
                  [&](int column) -> const Column& { return wanted.columns[column]; });
  const std::vector<int> first = first_twins(std::ssize(wanted.machines), [&](int machine) {
    const auto& [column, room, need] = wanted.machines[machine];
    return std::tuple(first_equal[column], room, need);
  });
  std::vector<std::size_t> group_of(first.size());
  for (int machine = 0; const auto& [column, room, need] : wanted.machines) {
    if (first[machine] == machine) {
      group_of[machine] = groups_.size();
      groups_.push_back({&wanted.columns[first_equal[column]], room, need, free_jobs_});
    }
    groups_[group_of[first[machine]]].machines.push_back(machine);
    ++machine;
  }
  deduce();
}

std::int64_t OpenCase::pairs() const {
  std::int64_t count = 0;
  for (const Twins& group : groups_) count += std::ssize(group.jobs);
  return count;
}

OpenCase OpenCase::with(int job, int group) const {
  OpenCase next = *this;
  if (std::vector<int>& machines = next.groups_[group].machines; machines.size() > 1) {
    Twins rest = groups_[group];
    rest.machines.erase(rest.machines.begin());
    machines.resize(1);
    next.groups_.push_back(std::move(rest));
  }
  next.place(std::array{std::pair(job, group)});
  next.deduce();
  return next;
}

OpenCase OpenCase::without(int job, int group) const {
  OpenCase next = *this;
  std::erase(next.groups_[group].jobs, job);
  next.deduce();
  return next;
}

OpenCase OpenCase::narrowed(std::vector<std::vector<int>> jobs) const {
  OpenCase next = *this;
  for (std::size_t group = 0; group < groups_.size(); ++group)
    next.groups_[group].jobs = std::move(jobs[group]);
  next.deduce();
  return next;
}

void OpenCase::place(std::span<const std::pair<int, int>> jobs_and_groups) {
  std::vector<bool> placed(jobs_);
  for (const auto& [job, index] : jobs_and_groups) {
    Twins& group = groups_[index];
    assert(group.machines.size() == 1 && !placed[job] && group.column->work[job] != not_allowed);
    group.room -= group.column->work[job];
    group.need = std::max<Amount>(0, group.need - group.column->gain[job]);
    placed[job] = true;
  }
  const auto is_placed = [&](int job) { return placed[job]; };
  std::erase_if(free_jobs_, is_placed);
  for (Twins& group : groups_) std::erase_if(group.jobs, is_placed);
}

void OpenCase::deduce() {
  while (true) {
    std::vector<std::size_t> choices(jobs_);
    std::vector<int> last_choice(jobs_);
    for (int index = 0; Twins & group : groups_) {
      impossible_ = impossible_ || group.room < 0;
      std::erase_if(group.jobs, [&](int job) {
        return group.column->work[job] == not_allowed || group.column->work[job] > group.room;
      });
      for (const int job : group.jobs) {
        choices[job] += group.machines.size();
        last_choice[job] = index;
      }
      ++index;
    }
    std::vector<std::pair<int, int>> forced;
    for (const int job : free_jobs_) {
      impossible_ = impossible_ || choices[job] == 0;
      if (choices[job] == 1) forced.emplace_back(job, last_choice[job]);
    }
    if (impossible_) return;
    if (forced.empty()) return merge_twins();
    place(forced);
  }
}

void OpenCase::merge_twins() {
  const auto key = [](const Twins& group) {
    return std::tie(group.column, group.room, group.need, group.jobs);
  };
  std::ranges::stable_sort(groups_, {}, key);
  std::vector<Twins> merged;
  for (Twins& group : groups_) {
    if (merged.empty() || key(merged.back()) != key(group)) {
      merged.push_back(std::move(group));
    } else {
      merged.back().machines.insert(merged.back().machines.end(), group.machines.begin(),
                                    group.machines.end());
    }
  }
  groups_ = std::move(merged);
}

}  // namespace fairgrid::proof
