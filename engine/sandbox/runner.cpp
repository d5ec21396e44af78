#include "engine/sandbox/runner.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "algorithms/core/names.hpp"
#include "engine/sandbox/outside_solver.hpp"
#include "engine/signals.hpp"
#include "io/job/instance_source.hpp"

namespace fairgrid {
namespace {

/// Times an algorithm, however it ends, and shows the rank since when it has been running.
class Stopwatch {
 public:
  Stopwatch(Beacon& beacon, Outcome& outcome) : beacon_(beacon), outcome_(outcome) {
    beacon_.cpu_seconds_before.store(process_cpu_seconds(), std::memory_order_relaxed);
    beacon_.started_nanoseconds.store(monotonic_nanoseconds(), std::memory_order_release);
  }
  Stopwatch(const Stopwatch&) = delete;
  Stopwatch& operator=(const Stopwatch&) = delete;
  ~Stopwatch() {
    outcome_.wall_seconds = seconds_since(beacon_.started_nanoseconds);
    outcome_.cpu_seconds = process_cpu_seconds() - beacon_.cpu_seconds_before;
    beacon_.started_nanoseconds.store(0, std::memory_order_release);
  }

 private:
  Beacon& beacon_;
  Outcome& outcome_;
};

}  // namespace

void Runner::prepare_instance(Task task) {
  if (instance_index_ == plan_.instance_index(task)) return;
  instance_index_.reset();
  instance_.reset();
  bound_.reset();
  beacon_.bound.store(missing, std::memory_order_relaxed);
  instance_ = make_instance(problem_, plan_, task);
  bound_ = instance_bound(problem_, instance_);
  beacon_.bound.store(bound_.value_or(missing), std::memory_order_relaxed);
  instance_index_ = plan_.instance_index(task);
}

Answer Runner::call_algorithm(const Entry& entry, Outcome& outcome) {
  const Algorithm& algorithm = find_named(problem_.algorithms, entry.algorithm, "algorithm");
  if (algorithm.revision != entry.revision) {
    throw InputError(fmt::format("the job used revision {} of {}, and this is {}", entry.revision,
                                 entry.algorithm, algorithm.revision));
  }
  Run run{entry.settings, Random(outcome.run), stop_after(plan_.job().limits.seconds)};
  const Stopwatch stopwatch(beacon_, outcome);
  Answer answer = algorithm.solve(instance_, run);
  if (run.stop.requested()) outcome.status = Status::timeout;
  return answer;
}

Answer Runner::call_command(const Entry& entry, Outcome& outcome) {
  return call_outside_solver(plan_.job(), entry, instance_format(problem_.name).to_json(instance_),
                             beacon_, outcome);
}

void Runner::record(const Entry& entry, Answer answer, Outcome& outcome) const {
  for (const Measurement& metric : answer.metrics) {
    if (std::ranges::count(entry.metrics, metric.name) == 0) {
      throw InvalidAnswer(fmt::format("the metric '{}' is not declared", metric.name));
    }
  }
  if (!answer.solution && !answer.bound && outcome.status == Status::ok && !entry.command.empty()) {
    throw InvalidAnswer("the answer has neither a solution nor a bound");
  }
  Verdict verdict = judge(problem_, instance_, answer, bound_);
  outcome.objective = verdict.objective.value_or(missing);
  outcome.bound = verdict.bound.value_or(missing);
  outcome.optimal = verdict.optimal;
  outcome.metrics = std::move(verdict.metrics);
  if (answer.solution) outcome.solution = std::move(*answer.solution);
}

Outcome Runner::run(Task task) {
  Outcome outcome{.run = plan_.run_key(task), .host = host_name()};
  const auto fail = [&](Status status, std::string message) {
    outcome.status = status;
    outcome.message = std::move(message);
    outcome.bound = bound_.value_or(missing);
  };
  try {
    prepare_instance(task);
    const Entry& entry = plan_.entry(task);
    record(entry,
           entry.command.empty() ? call_algorithm(entry, outcome) : call_command(entry, outcome),
           outcome);
  } catch (const SolverFailure& failure) {
    fail(failure.status, failure.what());
  } catch (const InvalidAnswer& refusal) {
    fail(Status::invalid, refusal.what());
  } catch (const std::bad_alloc&) {
    fail(Status::memory, plan_.job().limits.bytes ? "an allocation passed the memory limit"
                                                  : "an allocation failed");
  } catch (const std::exception& error) {
    fail(Status::error, error.what());
  } catch (...) {
    fail(Status::error, "an exception of unknown type");
  }
  return outcome;
}

}  // namespace fairgrid
