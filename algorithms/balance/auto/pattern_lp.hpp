// The LP that gives each machine a mix of its patterns, and pays for each item that they miss. Its
// duals become whole prices, and a refutation is worked out from those alone, with no tolerance.
#pragma once

#include <set>

#include "algorithms/balance/auto/pricing.hpp"
#include "algorithms/linear/linear_model.hpp"
#include "algorithms/relaxation/column_generation.hpp"

namespace fairgrid::balance {

/// What one LP leaves for the next, whose limits differ.
struct PatternMemory {
  /// A machine and its items, in rising order.
  std::vector<std::pair<int, std::vector<int>>> patterns;
  /// For each item, and last for a move.
  std::vector<double> prices;
  bool have_refuted = false;
  /// It rises when pricing gives up too early to settle an LP.
  std::int64_t effort = 1 << 17;
};

class PatternLp : ColumnGeneration {
 public:
  struct Column {
    int kind;
    std::vector<int> items;
    auto operator<=>(const Column&) const = default;
  };

  /// What a search has settled.
  struct Node {
    Solution machine_of;
    /// For each class of machines, how many are free, and which items it may not take.
    std::vector<int> unused;
    std::vector<std::vector<bool>> banned;
    Size moves;
    int machines;
  };

  PatternLp(const Model& model, const Limits& limits, PatternMemory& memory, Stop stop);
  ~PatternLp() override;

  [[nodiscard]] Node root() const;
  /// `found` if the LP does not refute the node.
  Decision solve(const Node& node, Budget& budget);
  /// The columns of the last solution, less the items that are placed, by falling value.
  [[nodiscard]] std::vector<std::pair<double, Column>> solution() const;
  [[nodiscard]] const std::vector<std::vector<int>>& classes() const { return classes_; }
  [[nodiscard]] Size moves_of(const Column& column) const;

 private:
  MasterState solve_master(Budget& budget) override;
  PricerNews price(double centre_weight, Budget& budget) override;
  bool admit_columns(Budget& budget) override;

  [[nodiscard]] LinearModel elastic_rows() const;
  [[nodiscard]] std::vector<Term> terms_of(const Column& column) const;
  [[nodiscard]] bool suits_node(const Column& column) const;
  void recall();
  void enter(const Node& node);
  void consider(Column column);
  Pricer::Result price_class(int kind, std::span<const Profit> prices, bool at_duals,
                             Budget& budget);
  [[nodiscard]] bool refutes(std::span<const Profit> prices, std::span<const Profit> most) const;

  const Model& model_;
  const Limits& limits_;
  PatternMemory& memory_;
  std::vector<std::vector<int>> classes_;
  /// Without lower limits, a pattern may lose items, so an item may be in several.
  bool has_floors_;
  /// The items' rows are followed by the classes', one for moves and one for machines in use.
  int moves_row_;
  /// From duals to whole prices.
  double scale_;
  int first_column_ = 0;
  std::optional<LinearProgram> program_;
  std::vector<Column> columns_;
  std::set<Column> known_;
  std::vector<Column> fresh_;
  const Node* node_ = nullptr;
  Pricer pricer_;
  std::int64_t master_work_ = 0;

  /// Whether the last pricing gave up on some class.
  bool was_cut_short_ = false;
};

}  // namespace fairgrid::balance
