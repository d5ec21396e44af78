#include "engine/tuning/trial_book.hpp"

#include <fmt/format.h>

#include "io/job/tune/tuning.hpp"
#include "io/text/units.hpp"

namespace fairgrid {

TrialBook::TrialBook(const Job& job, const Tuning& tuning, const std::vector<Trial>& stored)
    : tuning_(tuning),
      bare_job_(job),
      goal_(job, tuning),
      conditions_(hex_text(conditions_hash(job, tuning))) {
  bare_job_.text.clear();
  bare_job_.tables.clear();
  bare_job_.best_known.clear();
  bare_job_.tunings.clear();
  bare_job_.blocks.clear();
  bare_job_.entries.clear();
  for (const Trial& trial : stored) {
    if (trial.conditions == conditions_ && trial.algorithm == tuning.entry.label)
      done_[trial.key] = trial;
  }
}

TrialBook::Errand TrialBook::errand(Settings values, int candidate, const Plan& plan, Task task,
                                    std::int64_t seed) const {
  const Key key = hash_of(fmt::format("{} {} {} {} {}", tuning_.entry.label,
                                      entry_hash(entry_with(tuning_, values)),
                                      plan.instance_key(task), seed, tuning_.goal));
  return {std::move(values), candidate, &plan, task, seed, hex_text(key)};
}

const Trial* TrialBook::find(const std::string& key, double cap) const {
  const auto found = done_.find(key);
  if (found == done_.end()) return nullptr;
  const Trial& trial = found->second;
  const bool fell_short = trial.status == status_name(Status::timeout) &&
                          trial.cap_seconds < std::min(cap, goal_.time_limit());
  return fell_short ? nullptr : &trial;
}

Score TrialBook::score_of(const Trial& trial, double cap) const {
  using enum Score::Tier;
  if (trial.has_failed()) return {failed};
  const bool is_past_cap = trial.goal > cap || trial.status == status_name(Status::timeout);
  // As in PAR2.
  if (cap < goal_.time_limit() && is_past_cap) return {cut, 2 * cap};
  if (!std::isnan(trial.goal)) return {answered, goal_.cost(trial.goal), trial.optimal != 0};
  const bool has_penalty = goal_.is_time() && std::isfinite(goal_.time_limit());
  return {unanswered, has_penalty ? 2 * goal_.time_limit() : missing};
}

std::optional<TrialOrder> TrialBook::order(const Errand& errand, double cap, const char* purpose) {
  if (find(errand.key, cap) != nullptr || !under_way_.insert(errand.key).second)
    return std::nullopt;
  const Plan& plan = *errand.plan;
  TrialOrder order{bare_job_, {0, errand.task.replicate, 0}};
  order.job.seed = plan.job().seed;
  order.job.limits = goal_.capped_at(cap);
  InstanceBlock& block =
      order.job.blocks.emplace_back(plan.job().blocks[plan.cells()[errand.task.cell].block]);
  const Settings grid_values = plan.grid_values(errand.task.cell);
  for (Axis& axis : block.axes) axis.values = {*grid_values.find(axis.name)};
  Entry& entry = order.job.entries.emplace_back(entry_with(tuning_, errand.values));
  entry.repeats = 1;
  entry.seeds = {errand.seed};
  entry.version.clear();
  order.trial = {.algorithm = entry.label,
                 .purpose = purpose,
                 .parameters = values_json(errand.values),
                 .key = errand.key,
                 .conditions = conditions_,
                 .instance = hex_text(plan.instance_key(errand.task)),
                 .source = describe_instance(plan, errand.task),
                 .candidate = errand.candidate,
                 .seed = errand.seed,
                 .cap_seconds = cap < goal_.time_limit() ? cap : INFINITY};
  return order;
}

Trial TrialBook::add(Trial ordered, const Outcome& row) {
  give_back(ordered);
  ordered.status = status_name(row.status);
  ordered.verdict = conclusion_name(row.conclusion);
  ordered.message = row.message;
  ordered.optimal = row.optimal && row.status == Status::ok ? 1 : 0;
  ordered.goal = goal_.value_of(row);
  ordered.objective = row.objective;
  ordered.bound = row.bound;
  ordered.cpu_seconds = row.cpu_seconds;
  ordered.wall_seconds = row.wall_seconds;
  return done_[ordered.key] = ordered;
}

}  // namespace fairgrid
