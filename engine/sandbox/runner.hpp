#pragma once

#include "algorithms/core/verdict.hpp"
#include "engine/sandbox/outside_solver.hpp"

namespace fairgrid {

/// Turns tasks into checked outcomes, in this process. It keeps the last instance for the next run.
class Runner {
 public:
  /// With `echo`, what a command prints is shown as it comes.
  Runner(const std::vector<Problem>& problems, const Plan& plan, RunUnderWay& under_way,
         bool echo = false);

  /// Throws InputError if the task's instance cannot be had. `run` calls it too.
  void prepare_instance(Task task);
  /// Whatever the run throws, except a HostFault, becomes the outcome's status and message.
  Outcome run(Task task);

 private:
  Answer call_algorithm(const Entry& entry, Outcome& outcome);
  Answer call_command(Task task, Outcome& outcome);
  void hear(TracePoint point);
  void keep_trace(const Entry& entry, Outcome& outcome);
  void blame_host_if_unfit(Task task) const;
  double address_space_bound();
  void record(const Entry& entry, Answer answer, Outcome& outcome) const;

  Problem problem_;
  const Plan& plan_;
  RunUnderWay& under_way_;
  std::optional<std::int64_t> instance_index_;
  std::any instance_;
  std::optional<double> bound_;
  AnswerTrace answers_;
  /// An algorithm may report from several threads.
  std::mutex trace_mutex_;
  bool echo_;
  /// By entry.
  std::map<std::uint32_t, OutsideSolver> solvers_;
  std::int64_t own_address_space_;
  double address_space_bound_ = 0;
  std::int64_t address_space_read_at_ = 0;
};

}  // namespace fairgrid
