#include "algorithms/semi_matching/paper/dinitz.hpp"

namespace fairgrid::semi_matching {

Dinitz::Dinitz(const Instance& instance, Schedule& schedule)
    : instance_(instance),
      schedule_(schedule),
      depth_(instance.machines, outside),
      current_job_(instance.machines),
      congested_(instance.machines) {}

bool Dinitz::drain(std::span<const int> machines, const std::vector<int>& capacity,
                   Budget& budget) {
  const auto fits = [&](int machine) { return schedule_.load(machine) <= capacity[machine]; };
  sources_.clear();
  for (const int machine : machines) {
    depth_[machine] = unreached;
    if (!fits(machine)) sources_.push_back(machine);
  }
  while (build_layers(capacity, budget)) {
    for (const int source : sources_) {
      while (!fits(source) && budget.spend() && push_unit(source, capacity)) {
      }
    }
    for (const int machine : reached_) depth_[machine] = unreached;
    std::erase_if(sources_, fits);
  }
  for (const int machine : machines) {
    congested_[machine] = static_cast<char>(std::exchange(depth_[machine], outside) >= 0);
  }
  return sources_.empty();
}

// The layers go on past the nearest spare slot, so that one phase serves paths of many lengths.
bool Dinitz::build_layers(const std::vector<int>& capacity, Budget& budget) {
  reached_ = sources_;
  for (const int source : sources_) depth_[source] = 0;
  bool found_room = false;
  for (std::size_t next = 0; next < reached_.size(); ++next) {
    const int from = reached_[next];
    current_job_[from] = schedule_.first_job(from);
    if (schedule_.load(from) < capacity[from]) {
      found_room = true;
      continue;
    }
    for (int job = current_job_[from]; job != no_job; job = schedule_.next_job(job)) {
      if (!budget.spend(std::ssize(instance_.eligible(job)))) return false;
      for (const int machine : instance_.eligible(job)) {
        if (depth_[machine] != unreached) continue;
        depth_[machine] = depth_[from] + 1;
        reached_.push_back(machine);
      }
    }
  }
  return found_room;
}

/// A machine of the next layer for the current job, which advances until there is one.
int Dinitz::next_in_layers(int machine) {
  for (int& job = current_job_[machine]; job != no_job; job = schedule_.next_job(job)) {
    for (const int next : instance_.eligible(job)) {
      if (depth_[next] == depth_[machine] + 1) return next;
    }
  }
  return no_machine;
}

bool Dinitz::push_unit(int source, const std::vector<int>& capacity) {
  path_ = {source};
  while (schedule_.load(path_.back()) >= capacity[path_.back()]) {
    if (const int next = next_in_layers(path_.back()); next != no_machine) {
      path_.push_back(next);
      continue;
    }
    depth_[path_.back()] = unreached;
    path_.pop_back();
    if (path_.empty()) return false;
  }
  for (std::size_t step = 1; step < path_.size(); ++step) {
    int& job = current_job_[path_[step - 1]];
    schedule_.move(std::exchange(job, schedule_.next_job(job)), path_[step]);
  }
  return true;
}

}  // namespace fairgrid::semi_matching
