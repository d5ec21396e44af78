#include "engine/sandbox/runner.hpp"

#include <fmt/format.h>

#include "engine/process/command.hpp"
#include "engine/sandbox/own_problem.hpp"
#include "io/job/instance_source.hpp"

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

Outcome Runner::run(Task task) {
  const Job& job = plan_.job();
  Executor& executor = executor_for(task);
  Outcome outcome = blank_outcome(plan_, task);
  const auto fail = [&](Status status, std::string message) {
    outcome.status = status;
    outcome.message = std::move(message);
    outcome.bound = workplace_.bound.value_or(missing);
  };
  workplace_.under_way.trace.start(job, missing);
  try {
    prepare_instance(task);
    workplace_.under_way.begin(Chore::none);
    record(executor.run(outcome), outcome);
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
  return outcome;
}

}  // namespace fairgrid
