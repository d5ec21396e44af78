#pragma once

#include "algorithms/core/solve.hpp"
#include "engine/process/address_space.hpp"
#include "engine/sandbox/channel.hpp"

namespace fairgrid {

struct SolverFailure : std::runtime_error {
  SolverFailure(Status kind, const std::string& message)
      : std::runtime_error(message), status(kind) {}
  Status status;
};

/// What the executors of one sandbox share. The runner keeps the instance up to date.
struct Workplace {
  const Job& job;
  Problem problem;
  RunUnderWay& under_way;
  /// What a command prints is shown as it comes.
  bool echo = false;

  std::any instance;
  bool is_generated = false;
  /// The problem's cheap bound for the instance.
  std::optional<double> bound;
  AddressSpace address_space;
  /// The instance's columns, with an empty text for those that it lacks.
  Settings parameters;
  std::optional<std::int64_t> given_seed;
};

/// Does the runs of one entry.
class Executor {
 public:
  virtual ~Executor() = default;

  /// Runs on the workplace's instance, and checks the answer. What the run took goes into the
  /// outcome, and so does a timeout. Any other trouble is an exception, best a SolverFailure.
  virtual SolveResult run(Outcome& outcome) = 0;
  /// Whether the row holds all that `revise` needs.
  [[nodiscard]] virtual bool can_revise(const Outcome& /*stored*/) const { return false; }
  /// As `run`, but from what a stored row has kept. Unless it `rechecks`, a solution that the check
  /// has judged before keeps its figures.
  virtual SolveResult revise(const Outcome& /*stored*/, bool /*rechecks*/, Outcome& /*outcome*/) {
    return {};
  }
  /// Adds what has to wait until the outcome is settled, such as the trace. Throws HostFault if
  /// the host is to blame for a failure.
  virtual void finish(Outcome& outcome) = 0;
};

/// For an algorithm of the problem's, in this process.
std::unique_ptr<Executor> algorithm_executor(Workplace& workplace, const Entry& entry);
std::unique_ptr<Executor> command_executor(Workplace& workplace, const Entry& entry);

}  // namespace fairgrid
