// The pattern LP of one node of the pair search, with a row for each kind of bundle and each cut.
// As in PatternLp, its duals only suggest prices, and what they prove is worked out in integers.
#pragma once

#include "algorithms/identical/auto/bundle_pricing.hpp"

namespace fairgrid::identical {

/// A copy is a node of its own, which starts from this one's basis.
class BundleLp : ColumnGeneration {
 public:
  /// There is a pattern, and each meets the pricer's target. For the makespan, so does each job.
  BundleLp(const Stock& jobs, std::vector<Pattern> patterns, int machines, BundlePricer& pricer,
           Stop stop);

  /// `found` once the LP has a solution with the machines, or no prices can show that it has none.
  Decision solve(Budget& budget) { return generate_columns({0.8, 0.0}, budget); }

  // After `found`. See Bundles.
  void merge(int one, int other);
  void separate(int one, int other);
  /// Also drops the cuts that the solution leaves slack.
  void add_cuts(std::span<const Triple> cuts);

  [[nodiscard]] std::vector<PatternLp::Use> uses() const;
  [[nodiscard]] const Bundles& bundles() const { return bundles_; }
  /// Whether the last solve ended because Clp did, so that trying again is of no use.
  [[nodiscard]] bool has_failed() const { return has_failed_; }

 private:
  MasterState solve_master(Budget& budget) override;
  PricerNews price(double centre_weight, Budget& budget) override;
  bool admit_columns(Budget& budget) override;

  [[nodiscard]] double sign() const { return static_cast<double>(pricer_->target().sign()); }
  [[nodiscard]] int rows() const { return bundles_.stock.kinds() + bundles_.cuts; }
  [[nodiscard]] std::vector<Term> terms_of(const Pattern& pattern) const;
  void add_columns(std::vector<Pattern> patterns);
  void add_lone_column(int kind);
  void close_forbidden_columns();
  void remove_idle_columns();
  void remove_slack_cuts();

  BundlePricer* pricer_;
  int machines_;
  Bundles bundles_;
  LinearProgram program_;
  std::vector<int> row_of_kind_;
  std::vector<int> row_of_cut_;
  /// Empty for a closed column.
  std::vector<Pattern> columns_;
  std::vector<Pattern> waiting_;
  /// For each row, the prices that have proved most, and the machines that they prove.
  std::vector<double> centre_;
  std::optional<double> centre_machines_;
  bool has_failed_ = false;
  bool has_new_columns_ = false;
  /// Whether Clp saw no gain in the last columns, which pricing would then find again and again.
  bool is_stuck_ = false;
};

}  // namespace fairgrid::identical
