#pragma once

#include "engine/sandbox/answer_trace.hpp"
#include "engine/sandbox/channel.hpp"
#include "io/job/instance_source.hpp"
#include "io/job/program.hpp"

namespace fairgrid {

struct SolverFailure : std::runtime_error {
  SolverFailure(Status kind, const std::string& message)
      : std::runtime_error(message), status(kind) {}
  Status status;
};

/// Runs one entry's command.
class OutsideSolver {
 public:
  /// With `echo`, what the command prints is shown as it comes.
  OutsideSolver(const Job& job, const Entry& entry, AnswerTrace& trace, bool echo);

  /// Fills in the outcome's times, memory, log and program. A timeout goes into the outcome too;
  /// any other trouble is a SolverFailure.
  Answer solve(const InstanceText& instance, bool is_generated, RunUnderWay& under_way,
               Outcome& outcome);

 private:
  /// Nothing if it must be done again.
  std::optional<Answer> attempt(const InstanceText& instance, bool is_last, RunUnderWay& under_way,
                                Outcome& outcome);
  [[nodiscard]] std::vector<std::uint64_t> stamps() const;
  std::string program_that_ran(const std::vector<std::uint64_t>& stamps_before);

  const Job& job_;
  const Entry& entry_;
  AnswerTrace& trace_;
  bool echo_;
  bool is_generated_ = false;
  Fingerprinter fingerprinter_;
  std::vector<ProgramPart> program_;
  /// For each part, how many runs have seen it change.
  std::vector<int> changes_;
};

}  // namespace fairgrid
