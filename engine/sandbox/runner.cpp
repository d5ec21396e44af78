#include "engine/sandbox/runner.hpp"

#include <fmt/format.h>

#include "engine/process/command.hpp"
#include "engine/sandbox/own_problem.hpp"
#include "io/job/instance_source.hpp"
#include "io/job/program.hpp"

namespace fairgrid {
namespace {

void record(SolveResult result, Outcome& outcome) {
  outcome.objective = result.objective.value_or(missing);
  outcome.bound = result.bound.value_or(missing);
  outcome.optimal = result.optimal;
  outcome.metrics = std::move(result.metrics);
  outcome.text_metrics = std::move(result.text_metrics);
  outcome.conclusion = result.conclusion;
  if (result.solution) outcome.solution = std::move(*result.solution);
}

}  // namespace

Runner::Runner(const std::vector<Problem>& problems, const Plan& plan, RunUnderWay& under_way,
               bool echo)
    : plan_(plan), workplace_{plan.job(), problem_of(plan.job(), problems), under_way, echo} {}

void Runner::prepare_instance(Task task) {
  if (instance_index_ == plan_.instance_index(task)) return;
  RunUnderWay& under_way = workplace_.under_way;
  instance_index_.reset();
  workplace_.instance.reset();
  workplace_.bound.reset();
  workplace_.is_generated = !plan_.file(task.cell);
  under_way.bound.store(missing, std::memory_order_relaxed);
  under_way.begin(Chore::generating);
  workplace_.instance = make_instance(workplace_.problem, plan_, task);
  if (has_commands_) workplace_.parameters = placeholders_of_cell(plan_, task.cell);
  workplace_.bound = instance_bound(workplace_.problem, workplace_.instance);
  under_way.bound.store(workplace_.bound.value_or(missing), std::memory_order_relaxed);
  instance_index_ = plan_.instance_index(task);
}

Executor& Runner::executor_for(Task task) {
  const Entry& entry = plan_.entry(task);
  std::unique_ptr<Executor>& executor = executors_[plan_.slots()[task.slot].entry];
  if (!executor)
    executor = (entry.has_own_process() ? command_executor : algorithm_executor)(workplace_, entry);
  return *executor;
}

template <class Act>
void Runner::settle(Task task, Outcome& outcome, Act act) {
  const Job& job = plan_.job();
  Executor& executor = executor_for(task);
  workplace_.given_seed = plan_.given_seed(task);
  const auto fail = [&](Status status, std::string message) {
    outcome.status = status;
    outcome.message = std::move(message);
    outcome.bound = workplace_.bound.value_or(missing);
  };
  workplace_.under_way.trace.start(job, missing);
  try {
    prepare_instance(task);
    workplace_.under_way.begin(Chore::none);
    record(act(executor), outcome);
  } catch (const HostFault&) {
    throw;
  } catch (const SolverFailure& failure) {
    fail(failure.status, failure.what());
  } catch (const InvalidAnswer& refusal) {
    fail(Status::invalid, quoting(refusal.what(), {.errors = outcome.log.errors}));
  } catch (const std::bad_alloc&) {
    fail(Status::memory,
         job.limits.bytes ? "an allocation passed the memory limit" : "an allocation failed");
  } catch (const std::exception& error) {
    fail(Status::error, error.what());
  } catch (...) {
    fail(Status::error, "an exception of unknown type");
  }
  workplace_.under_way.begin(Chore::none);
  const bool needs_folder = plan_.entry(task).has_own_process() || !workplace_.is_generated;
  if (is_failure(outcome.status) && needs_folder && !is_there(job.directory))
    throw HostFault(fmt::format("the job's folder {} is not there", job.directory));
  executor.finish(outcome);
  if (workplace_.problem.checksum && instance_index_ && workplace_.is_generated)
    outcome.metrics.push_back(workplace_.problem.checksum(workplace_.instance));
}

Outcome Runner::run(Task task) {
  Outcome outcome = blank_outcome(plan_, task);
  settle(task, outcome, [&](Executor& executor) { return executor.run(outcome); });
  return outcome;
}

std::optional<Outcome> Runner::revise(Task task, const Outcome& stored, bool rechecks) {
  Origin origin = stored.origin.value();
  const bool notes_its_refusals = part_value(origin.program, reading_part).has_value();
  for (const ProgramPart& part : plan_.entry(task).program) {
    if (part.role == ProgramPart::Role::reading ||
        (rechecks && part.role == ProgramPart::Role::checking))
      set_part_value(origin.program, part.name, part.value);
  }
  // No way of reading mends a run that did not end well.
  if (stored.status == Status::crash || stored.status == Status::memory ||
      (stored.status == Status::error && notes_its_refusals && stored.refused_claims.empty())) {
    Outcome same = stored;
    same.origin = origin;
    return same;
  }
  if ((stored.status == Status::error && !notes_its_refusals) ||
      !executor_for(task).can_revise(stored))
    return std::nullopt;
  try {
    prepare_instance(task);
  } catch (const InputError&) {
    return std::nullopt;
  }
  const auto seen = std::ranges::find(stored.metrics, checksum_metric, &Measurement::name);
  if (seen != stored.metrics.end() && workplace_.problem.checksum &&
      *seen != workplace_.problem.checksum(workplace_.instance))
    return std::nullopt;
  Outcome outcome{.run = stored.run,
                  .wall_seconds = stored.wall_seconds,
                  .cpu_seconds = stored.cpu_seconds,
                  .host = stored.host,
                  .origin = std::move(origin),
                  .peak_memory_bytes = stored.peak_memory_bytes,
                  .log = stored.log};
  settle(task, outcome,
         [&](Executor& executor) { return executor.revise(stored, rechecks, outcome); });
  return outcome;
}

}  // namespace fairgrid
