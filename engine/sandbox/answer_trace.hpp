#pragma once

#include "engine/sandbox/command_answer.hpp"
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
  void hear(double seconds, const CommandAnswer& answer);
  /// Figures that came with no solution.
  void hear_claims(std::span<const TracePoint> points);
  /// Call it once the command has ended, and its last answer is judged.
  std::vector<TracePoint> finish(const Outcome& row);

 private:
  struct Held {
    double seconds;
    CommandAnswer answer;
  };

  [[nodiscard]] double checked_objective(const CommandAnswer& answer) const;
  void hold(double seconds, const CommandAnswer& answer);

  const Job& job_;
  const Problem& problem_;
  const std::any& instance_;
  const std::optional<double>& known_bound_;
  LiveTrace& live_;
  /// A costly check gets only some of them.
  std::vector<Held> held_;
  std::vector<TracePoint> claims_;
};

}  // namespace fairgrid
