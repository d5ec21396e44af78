#pragma once

#include "algorithms/core/verdict.hpp"
#include "engine/sandbox/channel.hpp"

namespace fairgrid {

/// Turns tasks into checked outcomes, in this process. It keeps the last instance for the next run.
class Runner {
 public:
  Runner(const Problem& problem, const Plan& plan, Beacon& beacon)
      : problem_(problem), plan_(plan), beacon_(beacon) {}

  /// Whatever the run throws becomes the outcome's status and message.
  Outcome run(Task task);

 private:
  void prepare_instance(Task task);
  Answer call_algorithm(const Entry& entry, Outcome& outcome);
  Answer call_command(const Entry& entry, Outcome& outcome);
  void record(const Entry& entry, Answer answer, Outcome& outcome) const;

  const Problem& problem_;
  const Plan& plan_;
  Beacon& beacon_;
  std::optional<std::int64_t> instance_index_;
  std::any instance_;
  std::optional<double> bound_;
};

}  // namespace fairgrid
