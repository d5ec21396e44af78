#include "engine/sandbox/runner.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>

#include "algorithms/core/names.hpp"
#include "engine/sandbox/command.hpp"
#include "engine/sandbox/janitor.hpp"
#include "engine/sandbox/own_problem.hpp"
#include "engine/sandbox/process_tree.hpp"
#include "engine/signals.hpp"
#include "io/job/instance_source.hpp"

namespace fairgrid {
namespace {

/// Times an algorithm, however it ends.
class Stopwatch {
 public:
  Stopwatch(RunUnderWay& under_way, Outcome& outcome)
      : timer_(under_way), under_way_(under_way), outcome_(outcome) {}
  Stopwatch(const Stopwatch&) = delete;
  Stopwatch& operator=(const Stopwatch&) = delete;
  ~Stopwatch() {
    outcome_.wall_seconds = RunClock::instance().seconds_since(under_way_.started_nanoseconds);
    outcome_.cpu_seconds = process_cpu_seconds() - under_way_.cpu_seconds_before;
  }

 private:
  RunUnderWay::Timer timer_;
  RunUnderWay& under_way_;
  Outcome& outcome_;
};

}  // namespace

Runner::Runner(const std::vector<Problem>& problems, const Plan& plan, RunUnderWay& under_way,
               bool echo)
    : problem_(problem_of(plan.job(), problems)),
      plan_(plan),
      under_way_(under_way),
      answers_(plan.job(), problem_, instance_, bound_, under_way.trace),
      echo_(echo),
      own_address_space_(own_memory_bytes("VmSize")) {}

/// The kernel knows only the peak over all runs so far, and asking costs more than a tiny run. So
/// it is asked now and then, and the margin is for what a run can take in between. Rounding up
/// keeps the distinct origins few.
double Runner::address_space_bound() {
  constexpr std::int64_t pause_nanoseconds = 5'000'000;
  constexpr std::uint64_t margin_bytes = 40 << 20;
  if (const std::int64_t now = monotonic_nanoseconds();
      now > address_space_read_at_ + pause_nanoseconds) {
    address_space_read_at_ = now;
    address_space_bound_ = static_cast<double>(
        std::bit_ceil(own_memory_bytes("VmPeak") - own_address_space_ + margin_bytes));
  }
  return address_space_bound_;
}

void Runner::prepare_instance(Task task) {
  if (instance_index_ == plan_.instance_index(task)) return;
  instance_index_.reset();
  instance_.reset();
  bound_.reset();
  under_way_.bound.store(missing, std::memory_order_relaxed);
  under_way_.begin(Chore::generating);
  instance_ = make_instance(problem_, plan_, task);
  bound_ = instance_bound(problem_, instance_);
  under_way_.bound.store(bound_.value_or(missing), std::memory_order_relaxed);
  instance_index_ = plan_.instance_index(task);
}

void Runner::hear(TracePoint point) {
  const std::lock_guard lock(trace_mutex_);
  if (!under_way_.trace.is_improved_by(point)) return;
  point.seconds = RunClock::instance().seconds_since(under_way_.started_nanoseconds);
  under_way_.trace.add(point);
}

void Runner::keep_trace(const Entry& entry, Outcome& outcome) {
  if (!entry.command.empty()) {
    outcome.trace = answers_.finish(outcome);
  } else if (const auto points = under_way_.trace.points();
             outcome.wall_seconds >= shortest_traced_seconds) {
    outcome.trace = trace_for(outcome, plan_.job(), {points.begin(), points.end()}, false);
  }
}

Answer Runner::call_algorithm(const Entry& entry, Outcome& outcome) {
  const Algorithm& algorithm = find_named(problem_.algorithms, entry.algorithm, "algorithm");
  if (algorithm.revision != entry.revision) {
    throw InputError(fmt::format("the job used revision {} of {}, and this is {}", entry.revision,
                                 entry.algorithm, algorithm.revision));
  }
  Run run{entry.settings, Random(outcome.run)};
  run.trace = [this](std::optional<double> objective, std::optional<double> bound) {
    hear({0, objective.value_or(missing), bound.value_or(missing)});
  };
  under_way_.trace.start(plan_.job(), bound_.value_or(missing));
  const Stopwatch stopwatch(under_way_, outcome);
  run.stop =
      RunClock::instance().stop_after(plan_.job().limits.seconds, under_way_.started_nanoseconds);
  Answer answer = algorithm.solve(instance_, run);
  if (run.stop.requested()) outcome.status = Status::timeout;
  return answer;
}

Answer Runner::call_command(Task task, Outcome& outcome) {
  OutsideSolver& solver = solvers_
                              .try_emplace(plan_.slots()[task.slot].entry, plan_.job(),
                                           plan_.entry(task), answers_, echo_)
                              .first->second;
  const bool is_generated = !plan_.file(task.cell);
  if (plan_.job().own)
    return solver.solve(std::any_cast<const InstanceText&>(instance_), is_generated, under_way_,
                        outcome);
  return solver.solve(InstanceText::unnamed(instance_text(problem_, instance_)), is_generated,
                      under_way_, outcome);
}

void Runner::record(const Entry& entry, Answer answer, Outcome& outcome) const {
  for (const Measurement& metric : answer.metrics) {
    if (entry.command.empty() && std::ranges::count(entry.metrics, metric.name) == 0) {
      throw InvalidAnswer(fmt::format("the metric '{}' is not declared", metric.name));
    }
  }
  Verdict verdict = plan_.job().is_unchecked() ? judge_unchecked(plan_.job(), answer)
                                               : judge(problem_, instance_, answer, bound_);
  if (!verdict.objective && !answer.bound && outcome.status == Status::ok &&
      !entry.command.empty()) {
    throw InvalidAnswer("the answer has neither a solution nor a bound");
  }
  outcome.objective = verdict.objective.value_or(missing);
  outcome.bound = verdict.bound.value_or(missing);
  outcome.optimal = verdict.optimal;
  outcome.metrics = std::move(verdict.metrics);
  if (answer.solution) outcome.solution = std::move(*answer.solution);
}

void Runner::blame_host_if_unfit(Task task) const {
  const bool is_command = !plan_.entry(task).command.empty();
  if (is_command) require_temporary_space();
  if ((is_command || plan_.file(task.cell)) && !is_there(plan_.job().directory))
    throw HostFault(fmt::format("the job's folder {} is not there", plan_.job().directory));
}

Outcome Runner::run(Task task) {
  const Entry& entry = plan_.entry(task);
  Outcome outcome = blank_outcome(plan_, task);
  const auto fail = [&](Status status, std::string message) {
    outcome.status = status;
    outcome.message = std::move(message);
    outcome.bound = bound_.value_or(missing);
  };
  under_way_.trace.start(plan_.job(), missing);
  try {
    prepare_instance(task);
    under_way_.begin(Chore::none);
    Answer answer =
        entry.command.empty() ? call_algorithm(entry, outcome) : call_command(task, outcome);
    under_way_.begin(Chore::checking);
    record(entry, std::move(answer), outcome);
  } catch (const HostFault&) {
    throw;
  } catch (const SolverFailure& failure) {
    fail(failure.status, failure.what());
  } catch (const InvalidAnswer& refusal) {
    fail(Status::invalid, quoting(refusal.what(), {.errors = outcome.log.errors}));
  } catch (const std::bad_alloc&) {
    fail(Status::memory, plan_.job().limits.bytes ? "an allocation passed the memory limit"
                                                  : "an allocation failed");
  } catch (const std::exception& error) {
    fail(Status::error, error.what());
  } catch (...) {
    fail(Status::error, "an exception of unknown type");
  }
  under_way_.begin(Chore::none);
  if (is_failure(outcome.status)) blame_host_if_unfit(task);
  keep_trace(entry, outcome);
  if (plan_.job().own && instance_index_ && !plan_.file(task.cell))
    outcome.metrics.push_back(checksum_of(instance_));
  // Just after a failed allocation, there may be no room to ask.
  if (entry.command.empty() && outcome.status != Status::memory)
    outcome.origin->address_space_bytes = address_space_bound();
  return outcome;
}

}  // namespace fairgrid
