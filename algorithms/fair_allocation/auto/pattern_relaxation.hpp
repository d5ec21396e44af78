#pragma once

#include "algorithms/fair_allocation/auto/cover_pricing.hpp"
#include "algorithms/fair_allocation/auto/relaxation.hpp"
#include "algorithms/linear/linear_model.hpp"
#include "algorithms/relaxation/column_generation.hpp"

namespace fairgrid::fair_allocation {

/// All the jobs of one machine.
struct Pattern {
  struct Entry {
    int kind;
    int copies;
  };
  int machine = 0;
  std::vector<Entry> entries;
};

/// The LP with a variable for each pattern that meets a quota, which serves as many machines as it
/// can. It is far tighter than the assignment LP where each machine takes few jobs. Its columns are
/// kept from node to node, and from score to score.
class PatternRelaxation : public Relaxation, ColumnGeneration {
 public:
  struct Use {
    Pattern pattern;
    double weight = 0;
  };

  PatternRelaxation(const Kinds& kinds, Stop stop);

  Decision examine(Node& node, Budget& budget) override;
  /// The patterns in the LP's solution, if it has one. Each is on its orbit's leader.
  [[nodiscard]] const std::vector<Use>& used() const { return used_; }

 private:
  /// What the machines' cheapest covers cost at least, and what the jobs on offer are worth.
  struct Balance {
    double demand = 0;
    double supply = 0;
  };

  void restrict_to(const Node& node);
  void hand_over_used(const Node& node);
  void add(std::vector<Pattern> patterns);
  void drop_idle();
  [[nodiscard]] std::vector<double> scaled(const Node& node, std::vector<double> prices) const;
  MasterState solve_master(Budget& budget) override;
  PricerNews price(double centre_weight, Budget& budget) override;
  bool admit_columns(Budget& budget) override;
  Balance balance_at(const Node& node, const std::vector<double>& prices, Budget& budget);
  double price_orbit(const Node& node, int machine, const std::vector<double>& prices,
                     Budget& budget);
  void propose(const Node& node, int machine, const std::vector<int>& cover);
  void read_solution(const Node& node);

  const Kinds& kinds_;
  /// The one under examination.
  const Node* node_ = nullptr;
  bool is_first_round_ = true;
  /// A row for each kind, and then one for each machine.
  LinearProgram program_;
  std::vector<Pattern> columns_;
  std::int64_t coefficients_ = 0;
  std::vector<Pattern> proposed_;
  std::vector<Use> used_;
  CoverPricing pricing_;
  /// For each kind, whether some machine may take more of it.
  std::vector<bool> on_offer_;
  /// The machines that miss their quota.
  int wanting_ = 0;
  /// The prices that came nearest to a refutation, and their demand over their supply at this node.
  std::vector<double> centre_;
  double centre_ratio_ = 0;
};

}  // namespace fairgrid::fair_allocation
