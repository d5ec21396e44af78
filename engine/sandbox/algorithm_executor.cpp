#include <fmt/format.h>

#include <algorithm>

#include "engine/sandbox/executor.hpp"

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

class AlgorithmExecutor : public Executor {
 public:
  AlgorithmExecutor(Workplace& workplace, const Entry& entry)
      : workplace_(workplace),
        under_way_(workplace.under_way),
        entry_(entry),
        options_{.algorithm = entry.algorithm, .settings = entry.settings} {
    options_.trace = [this](std::optional<double> objective, std::optional<double> bound) {
      hear({0, objective.value_or(missing), bound.value_or(missing)});
    };
  }

  SolveResult run(Outcome& outcome) override {
    const int revision = algorithm_named(workplace_.problem, entry_.algorithm).revision;
    if (revision != entry_.revision) {
      throw InputError(fmt::format("the job used revision {} of {}, and this is {}",
                                   entry_.revision, entry_.algorithm, revision));
    }
    options_.seed = workplace_.given_seed ? *workplace_.given_seed : outcome.run;
    options_.known_bound = workplace_.bound;
    under_way_.trace.start(workplace_.job, workplace_.bound.value_or(missing));
    std::optional<Stopwatch> stopwatch;
    options_.on_answer = [&](const Answer& answer) {
      stopwatch.reset();
      under_way_.begin(Chore::checking);
      refuse_undeclared(answer.metrics);
    };
    stopwatch.emplace(under_way_, outcome);
    const Limits& limits = workplace_.job.limits;
    const Stop stop = RunClock::instance().stop_after(
        limits.wall_limit(), under_way_.started_nanoseconds,
        limits.cpu_seconds ? std::optional(under_way_.cpu_seconds_before + *limits.cpu_seconds)
                           : std::nullopt);
    SolveResult result = solve(workplace_.problem, workplace_.instance, options_, stop);
    if (result.stopped) outcome.status = Status::timeout;
    return result;
  }

  void finish(Outcome& outcome) override {
    if (const auto points = under_way_.trace.points();
        outcome.wall_seconds >= shortest_traced_seconds)
      outcome.trace = trace_for(outcome, workplace_.job, {points.begin(), points.end()}, false);
    // Just after a failed allocation, there may be no room to ask.
    if (outcome.status != Status::memory)
      outcome.origin->address_space_bytes = workplace_.address_space.peak_bound();
  }

 private:
  void hear(TracePoint point) {
    const std::lock_guard lock(trace_mutex_);
    if (!under_way_.trace.is_improved_by(point)) return;
    point.seconds = workplace_.job.limits.cpu_seconds
                        ? process_cpu_seconds() - under_way_.cpu_seconds_before
                        : RunClock::instance().seconds_since(under_way_.started_nanoseconds);
    under_way_.trace.add(point);
  }

  void refuse_undeclared(const std::vector<Measurement>& metrics) const {
    for (const Measurement& metric : metrics) {
      if (std::ranges::count(entry_.metrics, metric.name) == 0)
        throw InvalidAnswer(fmt::format("the metric '{}' is not declared", metric.name));
    }
  }

  Workplace& workplace_;
  RunUnderWay& under_way_;
  const Entry& entry_;
  SolveOptions options_;
  /// An algorithm may report from several threads.
  std::mutex trace_mutex_;
};

}  // namespace

std::unique_ptr<Executor> algorithm_executor(Workplace& workplace, const Entry& entry) {
  return std::make_unique<AlgorithmExecutor>(workplace, entry);
}

}  // namespace fairgrid
