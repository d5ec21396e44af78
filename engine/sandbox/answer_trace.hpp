#pragma once

#include "engine/sandbox/trace.hpp"

namespace fairgrid {

/// Checks a command's answers for its trace, once it has ended. A wrong one is left out.
class AnswerTrace {
 public:
  /// All that it is given must outlive it.
  AnswerTrace(const Job& job, const Problem& problem, const std::any& instance,
              const std::optional<double>& known_bound, LiveTrace& live)
      : job_(job), problem_(problem), instance_(instance), known_bound_(known_bound), live_(live) {}

  void start();
  void hear(double seconds, const Answer& answer);
  /// Call it once the command has ended, and its last answer is judged.
  std::vector<TracePoint> finish(const Outcome& row);

 private:
  struct Held {
    double seconds;
    Solution solution;
  };

  [[nodiscard]] double checked_objective(SolutionView solution) const;
  void hold(double seconds, const Solution& solution);

  const Job& job_;
  const Problem& problem_;
  const std::any& instance_;
  const std::optional<double>& known_bound_;
  LiveTrace& live_;
  /// A check that is itself a command gets only some of them.
  std::vector<Held> held_;
};

}  // namespace fairgrid
