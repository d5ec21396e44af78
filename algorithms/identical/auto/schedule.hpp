#pragma once

#include <span>

#include "algorithms/identical/target.hpp"

namespace fairgrid::identical {

/// Each machine's jobs and load, for the local searches, which re-split two machines at a time.
class Schedule {
 public:
  Schedule(const Instance& instance, SolutionView machine_of)
      : sizes_(instance.sizes), jobs_(instance.machines), loads_(instance.machines) {
    for (int job = 0; job < instance.jobs(); ++job) add(job, machine_of[job]);
  }

  void add(int job, int machine) {
    jobs_[machine].push_back(job);
    loads_[machine] += sizes_[job];
  }

  /// Moves up to `most` random jobs off two machines into `taken`, and returns how many came from
  /// the first. Those come first.
  int take_sample(int first, int second, int most, Random& random, std::vector<int>& taken) {
    const int from_first = std::min(count(first), std::max(most / 2, most - count(second)));
    taken.clear();
    take(first, from_first, random, taken);
    take(second, std::min(count(second), most - from_first), random, taken);
    return from_first;
  }

  /// Takes off the job that was added last.
  int take_last(int machine) {
    const int job = jobs_[machine].back();
    jobs_[machine].pop_back();
    loads_[machine] -= sizes_[job];
    return job;
  }

  /// Takes a job off the machine whose size differs from a random one's, or else that one. Among
  /// thousands of equal jobs, a sample would miss the few others.
  int take_unusual(int machine, Random& random) {
    std::vector<int>& jobs = jobs_[machine];
    std::ranges::rotate(jobs, jobs.begin() + random.below(count(machine)));
    const auto unusual =
        std::ranges::find_if(jobs, [&](int job) { return sizes_[job] != sizes_[jobs.back()]; });
    if (unusual != jobs.end()) std::swap(*unusual, jobs.back());
    return take_last(machine);
  }

  [[nodiscard]] int machines() const { return static_cast<int>(loads_.size()); }
  [[nodiscard]] Size size(int job) const { return sizes_[job]; }
  [[nodiscard]] Size load(int machine) const { return loads_[machine]; }
  [[nodiscard]] std::span<const Size> loads() const { return loads_; }
  [[nodiscard]] std::span<const int> jobs(int machine) const { return jobs_[machine]; }

  [[nodiscard]] Solution machine_of() const {
    Solution solution(sizes_.size());
    for (int machine = 0; machine < machines(); ++machine) {
      for (const int job : jobs_[machine]) solution[job] = machine;
    }
    return solution;
  }

 private:
  [[nodiscard]] int count(int machine) const { return static_cast<int>(jobs_[machine].size()); }

  void take(int machine, int wanted, Random& random, std::vector<int>& taken) {
    std::vector<int>& jobs = jobs_[machine];
    for (; wanted > 0; --wanted) {
      if (wanted < count(machine)) std::swap(jobs.back(), jobs[random.below(jobs.size())]);
      taken.push_back(take_last(machine));
    }
  }

  std::span<const Size> sizes_;
  std::vector<std::vector<int>> jobs_;
  std::vector<Size> loads_;
};

}  // namespace fairgrid::identical
