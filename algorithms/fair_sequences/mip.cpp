// Stands in for Sinnl's exact method: one model for each length that the counting bound leaves
// open. The model asks only whether given deadlines can be met, and bisection finds the cost. So
// Cbc never sees a priority, and its tolerances cannot blur two costs, however large.
#include <algorithm>
#include <numeric>

#include "algorithms/fair_sequences/bounds.hpp"
#include "algorithms/fair_sequences/problem.hpp"
#include "algorithms/fair_sequences/sequence.hpp"
#include "algorithms/linear/linear_model.hpp"
#include "algorithms/linear/mip_algorithm.hpp"
#include "algorithms/search/decision.hpp"

namespace fairgrid::fair_sequences {
namespace {

/// A binary for each place and each symbol that must recur. The other symbols take empty places.
class LengthModel {
 public:
  LengthModel(std::vector<int> deadlines, int length)
      : deadlines_(std::move(deadlines)), length_(length) {
    for (int symbol = 0; symbol < std::ssize(deadlines_); ++symbol) {
      (deadlines_[symbol] < length ? recurring_ : singles_).push_back(symbol);
    }
  }

  [[nodiscard]] std::int64_t coefficients() const {
    std::int64_t per_place = 0;
    for (const int symbol : recurring_) per_place += deadlines_[symbol] + 3;
    return per_place * length_;
  }

  [[nodiscard]] LinearModel build() const {
    LinearModel model;
    LinearModel::Constraint room_for_singles{.highest = 1.0 * (length_ - std::ssize(singles_))};
    std::vector<LinearModel::Constraint> one_symbol(length_, {.highest = 1});
    for (const int symbol : recurring_) {
      const int first = std::ssize(model.variables);
      for (int place = 0; place < length_; ++place) {
        const Term term{model.add_binary(), 1};
        room_for_singles.terms.push_back(term);
        one_symbol[place].terms.push_back(term);
      }
      const int deadline = deadlines_[symbol];
      model.add_constraint(window(first, 0, length_, fewest_copies(length_, deadline)));
      for (int start = 0; start < length_; ++start) {
        model.add_constraint(window(first, start, deadline, 1));
      }
    }
    model.add_constraint(std::move(room_for_singles));
    for (auto& constraint : one_symbol) model.add_constraint(std::move(constraint));
    model.variables.front().lowest = 1;  // The circle may start anywhere.
    return model;
  }

  /// Places that stay empty are deleted, which lengthens no gap.
  [[nodiscard]] Solution decode(std::span<const double> values) const {
    Solution sequence(length_, -1);
    for (int variable = 0; variable < std::ssize(values); ++variable) {
      if (values[variable] > 0.5) sequence[variable % length_] = recurring_[variable / length_];
    }
    auto single = singles_.begin();
    for (auto& symbol : sequence) {
      if (symbol < 0 && single != singles_.end()) symbol = *single++;
    }
    std::erase(sequence, -1);
    return sequence;
  }

 private:
  /// The symbol whose variables begin at `first` has this many copies in a stretch of places.
  [[nodiscard]] LinearModel::Constraint window(int first, int start, int width, int copies) const {
    LinearModel::Constraint constraint{.lowest = 1.0 * copies};
    for (int step = 0; step < width; ++step) {
      constraint.terms.push_back({first + (start + step) % length_, 1});
    }
    return constraint;
  }

  std::vector<int> deadlines_;
  int length_;
  std::vector<int> recurring_;
  std::vector<int> singles_;
};

class LengthByLength {
 public:
  LengthByLength(const Instance& instance, const Run& run)
      : instance_(instance),
        options_{.stop = run.stop, .node_limit = node_limit(run), .plain = true},
        incumbent_(trivial_incumbent(instance)),
        counting_bound_(counting_bound(instance, run.stop)) {
    incumbent_.report_to(run);
  }

  Answer run() {
    Cost bound = incumbent_.value();
    for (const int length :
         open_lengths(deadlines_for(instance_, incumbent_.value() - 1), instance_.max_length)) {
      if (options_.stop.requested() || too_large_) {
        bound = counting_bound_;
        break;
      }
      bound = std::min(bound, search_length(length));
    }
    return {.solution = incumbent_.solution(),
            .bound = std::min(bound, incumbent_.value()),
            .metrics = {{"models", static_cast<double>(models_)}, nodes_searched(nodes_)}};
  }

 private:
  /// Returns a cost that no sequence of this length goes below.
  Cost search_length(int length) {
    Cost proven = counting_bound_;
    for (Cost low = proven; low < incumbent_.value() && !options_.stop.requested();) {
      const Cost target = std::midpoint(low, incumbent_.value() - 1);
      const Decision decision = decide(target, length);
      if (decision == Decision::found) continue;
      low = next_cost_above(instance_, target);
      if (decision == Decision::refuted) proven = low;
    }
    return proven;
  }

  /// `found` means that the incumbent now meets the target.
  Decision decide(Cost target, int length) {
    std::vector<int> deadlines = deadlines_for(instance_, target);
    if (spare_places(deadlines, length) < 0) return Decision::refuted;
    const LengthModel model(std::move(deadlines), length);
    too_large_ = !fits_cbc(model.coefficients());
    if (too_large_) return Decision::unfinished;

    const MipResult result = solve_mip(model.build(), options_);
    ++models_;
    nodes_ += result.nodes;
    if (result.status == SolveStatus::infeasible) return Decision::refuted;
    if (!result.values.empty()) {
      const Solution sequence = model.decode(result.values);
      // A search that was cut short can leave values that are no solution.
      if (holds_every_symbol(sequence)) incumbent_.offer(sequence, cost_of(instance_, sequence));
    }
    return incumbent_.value() <= target ? Decision::found : Decision::unfinished;
  }

  [[nodiscard]] bool holds_every_symbol(const Solution& sequence) const {
    return std::ranges::min(longest_gaps(instance_.symbols(), sequence)) > 0;
  }

  const Instance& instance_;
  MipOptions options_;
  Incumbent incumbent_;
  Cost counting_bound_;
  bool too_large_ = false;
  std::int64_t models_ = 0;
  std::int64_t nodes_ = 0;
};

}  // namespace

Algorithm mip() {
  return on_cbc(
      "mip", "Cbc on one model for each length that the counting bound leaves open", 2,
      [](const Instance& instance, Run& run) { return LengthByLength(instance, run).run(); },
      {{"models", "the models given to Cbc"}});
}

}  // namespace fairgrid::fair_sequences
