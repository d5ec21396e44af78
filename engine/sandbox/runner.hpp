#pragma once

#include "engine/sandbox/executor.hpp"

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
  /// The stored row as today's way of reading gives it, and if it `rechecks`, today's check.
  /// Nothing if what it would take is gone.
  std::optional<Outcome> revise(Task task, const Outcome& stored, bool rechecks);

 private:
  Executor& executor_for(Task task);
  template <class Act>
  void settle(Task task, Outcome& outcome, Act act);

  const Plan& plan_;
  bool has_commands_ = plan_.job().starts_processes();
  Workplace workplace_;
  std::optional<std::int64_t> instance_index_;
  /// By entry.
  std::map<std::uint32_t, std::unique_ptr<Executor>> executors_;
};

}  // namespace fairgrid
