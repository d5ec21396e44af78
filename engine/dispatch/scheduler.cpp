#include "engine/dispatch/scheduler.hpp"

#include <algorithm>
#include <limits>

namespace fairgrid {

Scheduler::Scheduler(const Plan& plan, std::vector<bool> waiting, int ranks)
    : plan_(plan),
      ranks_(ranks),
      waiting_(std::move(waiting)),
      first_slots_{0},
      series_(plan.cells().size() * plan.job().entries.size()) {
  for (const Entry& entry : plan.job().entries)
    first_slots_.push_back(first_slots_.back() + entry.repeats);
  plan.for_each_task([&](Task task) {
    if (!waiting_[plan.run_index(task)]) return;
    ++waiting_count_;
    Series& series = series_[series_of(task)];
    if (series.waiting++ > 0) return;
    series.next_replicate = task.replicate;
    // Grids are mostly written from small to large, so later series go first.
    series.priority = {-std::numeric_limits<float>::infinity(), 0,
                       -static_cast<std::int32_t>(series_of(task))};
    queue_.insert(queue_.begin(), series.priority);
  });
}

std::size_t Scheduler::series_of(Task task) const {
  return task.cell * plan_.job().entries.size() + plan_.slots()[task.slot].entry;
}

double Scheduler::expected_seconds(const Series& series) const {
  if (series.timed > 0) return series.total_seconds / series.timed;
  return timed_ == 0 ? batch_seconds : total_seconds_ / static_cast<double>(timed_);
}

void Scheduler::reorder(Series& series, Priority priority) {
  if (queue_.erase(series.priority) > 0) queue_.insert(priority);
  series.priority = priority;
}

Task Scheduler::first_waiting(std::size_t series) {
  const std::size_t entry = series % plan_.job().entries.size();
  const auto cell = static_cast<std::uint32_t>(series / plan_.job().entries.size());
  for (std::uint32_t& replicate = series_[series].next_replicate;; ++replicate) {
    for (std::uint32_t slot = first_slots_[entry]; slot < first_slots_[entry + 1]; ++slot) {
      if (waiting_[plan_.run_index({cell, replicate, slot})]) return {cell, replicate, slot};
    }
  }
}

void Scheduler::take(Task task, std::vector<Task>& batch) {
  batch.push_back(task);
  waiting_[plan_.run_index(task)] = false;
  --waiting_count_;
  Series& series = series_[series_of(task)];
  if (--series.waiting == 0) queue_.erase(series.priority);
  if (series.timed == 0) {
    const auto [longest, handed_out, place] = series.priority;
    reorder(series, {longest, handed_out + 1, place});
  }
}

std::vector<Task> Scheduler::next_batch(std::size_t largest) {
  // Batches shrink toward the end, so that the ranks finish together.
  const auto most = std::clamp<std::size_t>(waiting_count_ / (2 * ranks_), 1, largest);
  std::vector<Task> batch;
  double seconds_left = batch_seconds;
  const auto take_if_it_fits = [&](Task task) {
    const double seconds = expected_seconds(series_[series_of(task)]);
    if (!batch.empty() && (seconds > seconds_left || batch.size() == most)) return false;
    seconds_left -= seconds;
    take(task, batch);
    return true;
  };
  while (!queue_.empty()) {
    const Task leader = first_waiting(-std::get<2>(*queue_.begin()));
    if (!take_if_it_fits(leader)) break;
    // The instance's other runs come along, so that it is generated once.
    for (Task other{leader.cell, leader.replicate, 0};
         other.slot < plan_.slots().size() && seconds_left > 0 && batch.size() < most;
         ++other.slot) {
      if (waiting_[plan_.run_index(other)]) take_if_it_fits(other);
    }
  }
  return batch;
}

void Scheduler::finished(Task task, double seconds) {
  ++timed_;
  total_seconds_ += seconds;
  Series& series = series_[series_of(task)];
  series.total_seconds += seconds;
  const auto [longest, handed_out, place] = series.priority;
  if (series.timed++ == 0 || seconds > -longest)
    reorder(series, {-static_cast<float>(seconds), 0, place});
}

void Scheduler::give_back(Task task) {
  waiting_[plan_.run_index(task)] = true;
  ++waiting_count_;
  Series& series = series_[series_of(task)];
  series.next_replicate = std::min(series.next_replicate, task.replicate);
  if (series.waiting++ == 0) queue_.insert(series.priority);
  if (series.timed == 0) {
    const auto [longest, handed_out, place] = series.priority;
    reorder(series, {longest, handed_out - 1, place});
  }
}

double Scheduler::estimated_seconds() const {
  double seconds = 0;
  for (const Series& series : series_) seconds += series.waiting * expected_seconds(series);
  return seconds / ranks_;
}

}  // namespace fairgrid
