// The four goals as one: lower a cost, which is the objective or, for `smallest`, its negative.
// A target for the cost becomes limits on the machines, and the searches know only those.
#pragma once

#include "algorithms/balance/auto/fractional.hpp"
#include "algorithms/search/incumbent.hpp"

namespace fairgrid::balance {

inline double objective_for(Goal goal, double cost) {
  return goal == Goal::smallest ? 0 - cost : cost;
}

/// Nothing if the items' machines break a rule.
std::optional<double> cost_of(const Instance& instance, const Question& rules,
                              SolutionView machine_of);

/// A bound on the objective by counting alone.
double counting_bound(const Instance& instance);

struct LoadRange {
  double smallest = 0;
  double largest = 0;
};

LoadRange load_range(const Instance& instance, const Model& model, SolutionView machine_of);

/// Keeps every load within the range too.
void confine(const Instance& instance, const Model& model, LoadRange range, Limits& limits);

struct Inquiry {
  const Limits& asked;
  /// As `narrow` has left them.
  const Limits& narrowed;
  /// A schedule within them may miss the target, so it is mainly a refutation that helps.
  bool is_relaxed = false;
};
using Search = std::function<SearchResult(const Inquiry&)>;

class Targets {
 public:
  Targets(const Instance& instance, const Question& rules, Budget& budget);

  /// The cost is infinite until there is a schedule, and the bound if there is none.
  IncumbentOf<double, Sense::minimise> incumbent;
  /// Counting applies these too.
  std::vector<Weighing> weighings;

  [[nodiscard]] bool has_schedule() const { return !incumbent.solution().empty(); }
  /// The highest cost that beats the incumbent.
  [[nodiscard]] double just_past() const;
  /// The highest cost up to the target that a schedule could have, where costs are far apart.
  [[nodiscard]] double rounded(double target) const;
  /// Says whether it keeps the rules and beats the incumbent.
  bool offer(SolutionView machine_of);
  /// No schedule has a higher smallest load, or a lower largest one.
  void learn(LoadRange extremes);
  /// Raises the bound as far as counting refutes.
  void count();

  /// Asks an exact search whether the target can be met, and keeps what it finds or proves.
  Decision decide(double target, const Search& search);
  /// Narrowed limits within which a schedule meets the target, for a local search. Where there is
  /// a choice, they lie near the incumbent. Nothing, if counting refutes those tried.
  std::optional<Limits> aim_at(double target, Random& random);

 private:
  [[nodiscard]] double load_at_least(double load) const;
  [[nodiscard]] double load_at_most(double load) const;
  [[nodiscard]] double cost_above(double target) const;
  [[nodiscard]] Limits limits_within(LoadRange range) const;
  [[nodiscard]] Limits limits_using(int machines) const;
  [[nodiscard]] Limits limits_for(double target) const;
  [[nodiscard]] std::optional<Limits> narrowed(Limits limits) const;
  [[nodiscard]] LoadRange floors_for(double spread) const;
  void bound_extremes();
  SearchResult ask(const Limits& limits, const Search& search, bool is_relaxed = false);
  Decision decide_equal_counts(int machines, const Search& search);
  Decision decide_floors(LoadRange floors, double spread, const Search& search);
  std::optional<Limits> aim_at_floor(LoadRange floors, double spread, double wanted);
  std::optional<Limits> aim_at_machines(int machines, Random& random);

  const Instance& instance_;
  const Question& rules_;
  const Model& model_;
  Budget& budget_;
  Random order_{0};
  LoadRange extremes_;
  /// No load is above it.
  double ceiling_ = 0;
  /// For the spread: no schedule has all its loads within one of these.
  std::vector<LoadRange> refuted_ranges_;
  /// For equal counts on the fewest machines: none uses just so many.
  std::vector<bool> refuted_counts_;
};

}  // namespace fairgrid::balance
