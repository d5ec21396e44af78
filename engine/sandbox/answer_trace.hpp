#pragma once

#include "engine/sandbox/executor.hpp"

namespace fairgrid {

/// Checks a command's answers for its trace, once it has ended. A wrong one is left out.
class AnswerTrace {
 public:
  explicit AnswerTrace(Workplace& workplace)
      : job_(workplace.job),
        problem_(workplace.problem),
        instance_(workplace.instance),
        known_bound_(workplace.bound),
        live_(workplace.under_way.trace) {}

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
  /// A costly check gets only some of them.
  std::vector<Held> held_;
};

}  // namespace fairgrid
