#pragma once

#include <limits>

#include "algorithms/core/problem.hpp"

namespace fairgrid {

/// Which of a solver's methods found the solution, and which the bound.
struct Credits {
  const char* solution = "start";
  const char* bound = "start";

  static std::vector<Metric> metrics(std::vector<Metric> others = {}) {
    others.push_back({"solution_by", "the method that found the solution", {}, {}, true});
    others.push_back({"bound_by", "the method that found the bound", {}, {}, true});
    return others;
  }
  [[nodiscard]] std::vector<TextMeasurement> measurements() const {
    return {{"solution_by", solution}, {"bound_by", bound}};
  }
};

/// The best solution so far, and the tightest bound. It starts with neither.
template <class Objective, Sense Direction>
class IncumbentOf {
 public:
  static constexpr bool is_better(Objective one, Objective other) {
    return Direction == Sense::minimise ? one < other : one > other;
  }

  /// Keeps the solution if it is better, and says whether it is.
  bool offer(SolutionView solution, Objective value) {
    if (!is_better(value, value_)) return false;
    value_ = value;
    credits_.solution = method_;
    solution_.assign(solution.begin(), solution.end());
    tell();
    return true;
  }
  /// The bound need hold only for solutions that are better than the incumbent.
  void tighten(Objective bound) {
    if (!is_better(bound_, bound)) return;
    bound_ = bound;
    credits_.bound = method_;
    tell();
  }
  /// Names the method that the next improvements come from.
  void credit(const char* method) { method_ = method; }
  /// From now on the run's trace hears of each improvement. A search on a reduced instance says
  /// how its values translate.
  void report_to(const Run& run, std::function<double(Objective)> translate = std::identity{}) {
    run_ = &run;
    translate_ = std::move(translate);
    tell();
  }

  [[nodiscard]] const Solution& solution() const { return solution_; }
  [[nodiscard]] Objective value() const { return value_; }
  [[nodiscard]] Objective bound() const { return bound_; }
  [[nodiscard]] Credits credits() const { return credits_; }
  [[nodiscard]] bool proven() const { return !is_better(bound_, value_); }
  [[nodiscard]] Answer answer(std::vector<Measurement> metrics = {}) const {
    return {solution_, static_cast<double>(proven() ? value_ : bound_), std::move(metrics)};
  }

 private:
  using Range = std::numeric_limits<Objective>;
  static constexpr Objective far = Range::has_infinity ? Range::infinity() : Range::max();
  static constexpr Objective worst = Direction == Sense::minimise ? far : -far;

  void tell() const {
    if (run_ == nullptr) return;
    const Objective bound = proven() ? value_ : bound_;
    run_->report(value_ == worst ? std::nullopt : std::optional(translate_(value_)),
                 bound_ == -worst ? std::nullopt : std::optional(translate_(bound)));
  }

  Solution solution_;
  Objective value_ = worst;
  Objective bound_ = -worst;
  const char* method_ = Credits().solution;
  Credits credits_;
  const Run* run_ = nullptr;
  std::function<double(Objective)> translate_;
};

}  // namespace fairgrid
