#include "engine/tuning/trial_foreman.hpp"

#include <algorithm>

namespace fairgrid {
namespace {

/// One death is mostly a node's fault. After more, a trial runs alone, so that the next has one
/// cause.
constexpr int deaths_to_run_alone = 2;

}  // namespace

std::optional<TrialForeman::Assignment> TrialForeman::next_assignment(bool ahead) {
  for (Tuner& tuner : tuners_) {
    while (std::optional<TrialOrder> order = tuner.next(ahead)) {
      Assignment assignment{&tuner, std::move(*order)};
      const auto suspect = attempts_.suspects().find(assignment.order.trial.number());
      if (suspect == attempts_.suspects().end()) return assignment;
      assignment.deaths = suspect->second.deaths;
      if (!suspect->second.is_blamed) return assignment;
      record(std::move(assignment), {.status = Status::crash, .message = suspect->second.blame()});
    }
  }
  return std::nullopt;
}

std::optional<Order> TrialForeman::order_for(int rank, int busy) {
  const auto must_be_alone = [](const auto& held) {
    return held.second.deaths >= deaths_to_run_alone;
  };
  if (std::ranges::any_of(by_rank_, must_be_alone)) return std::nullopt;
  std::optional<Assignment> assignment = next_assignment(false);
  if (!assignment && busy > 0) assignment = next_assignment(true);
  if (!assignment) return std::nullopt;
  const TrialOrder& order = assignment->order;
  if (assignment->deaths >= deaths_to_run_alone && busy > 0) {
    assignment->tuner->give_back(order.trial);
    return std::nullopt;
  }
  log_.note(rank, {order.trial.number()}, order.job.starts_processes());
  log_.write();
  Order batch{Order::Kind::batch, job_to_json(order.job), {order.task}};
  by_rank_.insert_or_assign(rank, std::move(*assignment));
  return batch;
}

void TrialForeman::record(Assignment assignment, const Outcome& row) {
  std::string records;
  append_trial(records, assignment.tuner->take(std::move(assignment.order.trial), row));
  // A signal that spoils a trial ends the launch too, so the tuner may believe it at once.
  held_.hold(ByteReader(records).counted_text(), row.wall_seconds);
  ++done_;
  failed_ += is_failure(row.status) ? 1 : 0;
}

void TrialForeman::take(int rank, const Update& update) {
  if (update.records.empty() && update.returned == 0 && update.error.empty()) return;
  auto held = by_rank_.extract(rank);
  if (held.empty()) return;
  log_.note(rank, {}, false);
  if (update.records.empty()) return held.mapped().tuner->give_back(held.mapped().order.trial);
  Outcome row;
  read_record(ByteReader(update.records).counted_text(), row);
  record(std::move(held.mapped()), row);
}

void TrialForeman::save(bool is_interrupted, bool is_last) {
  std::string records;
  if (!is_interrupted) held_.release(records, is_last);
  journal_.append_trials(records);
  // It is there for `status`. A job may be long, so this grows rare.
  if (done_ > done_when_saved_ && !is_interrupted && !is_finished() &&
      seconds_since(job_saved_at_) > std::clamp(seconds_since(started_) / 20, 0.5, 60.0)) {
    journal_.update_job(job_);
    job_saved_at_ = monotonic_nanoseconds();
    done_when_saved_ = done_;
  }
  journal_.sync_if_due();
  log_.write();
}

bool TrialForeman::is_finished() const {
  return std::ranges::all_of(tuners_,
                             [](const Tuner& tuner) { return tuner.tuning().state.is_finished; });
}

void TrialForeman::show(Progress& progress) const {
  std::int64_t spent = 0;
  std::int64_t left = 0;
  for (const Tuner& tuner : tuners_) {
    spent += tuner.tuning().state.runs;
    left += tuner.tuning().runs_left();
  }
  progress.show(
      spent, std::max<std::int64_t>(spent + left, 1), failed_,
      seconds_since(started_) * static_cast<double>(left) / static_cast<double>(done_ + 1));
}

}  // namespace fairgrid
