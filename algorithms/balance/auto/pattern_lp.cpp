#include "algorithms/balance/auto/pattern_lp.hpp"

#include <cmath>

namespace fairgrid::balance {
namespace {

constexpr double lp_tolerance = 1e-6;
constexpr std::int64_t most_pricing_effort = 1 << 26;
constexpr int most_columns_a_round = 60;
/// For each row. Beyond them, idle columns are dropped.
constexpr int most_columns_kept = 8;

bool has_lower_limits(const Model& model, const Limits& limits) {
  for (int machine = 0; machine < model.machines; ++machine) {
    if (std::ranges::max(limits.least[machine]) > 0) return true;
  }
  return false;
}

}  // namespace

PatternLp::PatternLp(const Model& model, const Limits& limits, PatternMemory& memory, Stop stop)
    : model_(model),
      limits_(limits),
      memory_(memory),
      classes_(machine_classes(model, limits)),
      has_floors_(has_lower_limits(model, limits)),
      moves_row_(model.size() + static_cast<int>(classes_.size())),
      scale_(profit_range /
             (model.size() + static_cast<double>(model.total(count_dimension)) + 1)) {
  const LinearModel rows = elastic_rows();
  first_column_ = static_cast<int>(rows.variables.size());
  program_.emplace(rows, stop);
  if (memory.prices.empty()) {
    const auto largest = static_cast<double>(model.work(0) + 1);
    for (int item = 0; item < model.size(); ++item)
      memory.prices.push_back(static_cast<double>(model.work(item)) / largest);
    memory.prices.push_back(0);
  }
  recall();
}

PatternLp::~PatternLp() {
  // The latest are kept, which includes some that only other limits admit.
  const auto stale = std::ssize(memory_.patterns) - 4 * Size{moves_row_};
  if (stale > 0) memory_.patterns.erase(memory_.patterns.begin(), memory_.patterns.begin() + stale);
  for (Column& column : columns_)
    memory_.patterns.emplace_back(classes_[column.kind][0], std::move(column.items));
}

LinearModel PatternLp::elastic_rows() const {
  LinearModel rows;
  for (int row = 0; row < moves_row_ + 2; ++row) {
    std::vector<Term> terms{{rows.add_variable({.cost = 1}), row < moves_row_ ? 1.0 : -1.0}};
    if (row < model_.size() && has_floors_) terms.push_back({rows.add_variable({.cost = 1}), -1});
    rows.add_constraint({.terms = std::move(terms)});
  }
  return rows;
}

void PatternLp::recall() {
  std::vector<int> kind_of(model_.machines, -1);
  for (int kind = 0; kind < std::ssize(classes_); ++kind) {
    for (const int machine : classes_[kind]) kind_of[machine] = kind;
  }
  std::erase_if(memory_.patterns, [&](const std::pair<int, std::vector<int>>& known) {
    const auto& [machine, items] = known;
    GrowingPattern pattern(model_, limits_, machine);
    for (const int item : items) {
      if (pattern.can_take(item)) pattern.take(item);
    }
    Column column{kind_of[machine], pattern.items()};
    if (pattern.is_full_enough() && known_.insert(column).second)
      fresh_.push_back(std::move(column));
    return pattern.is_full_enough() && pattern.items().size() == items.size();
  });
  Budget free;
  admit_columns(free);
}

PatternLp::Node PatternLp::root() const {
  Node node{.machine_of = Solution(model_.size(), no_machine),
            .moves = limits_.moves,
            .machines = limits_.most_used.value_or(model_.machines)};
  for (const std::vector<int>& machines : classes_) {
    node.unused.push_back(static_cast<int>(machines.size()));
    std::vector<bool>& banned = node.banned.emplace_back();
    for (const Item& item : model_.items) banned.push_back(!item.allows(machines[0]));
  }
  return node;
}

Size PatternLp::moves_of(const Column& column) const {
  Size moves = 0;
  for (const int item : column.items)
    moves += model_.items[item].moves_to(classes_[column.kind][0]);
  return moves;
}

std::vector<Term> PatternLp::terms_of(const Column& column) const {
  std::vector<Term> terms;
  terms.reserve(column.items.size() + 3);
  for (const int item : column.items) terms.push_back({item, 1});
  terms.push_back({model_.size() + column.kind, 1});
  if (const Size moves = moves_of(column); moves > 0)
    terms.push_back({moves_row_, static_cast<double>(moves)});
  if (limits_.most_used) terms.push_back({moves_row_ + 1, 1});
  return terms;
}

bool PatternLp::suits_node(const Column& column) const {
  return std::ranges::none_of(column.items, [&](int item) {
    return node_->machine_of[item] == no_machine ? node_->banned[column.kind][item] : has_floors_;
  });
}

void PatternLp::enter(const Node& node) {
  node_ = &node;
  for (int item = 0; item < model_.size(); ++item) {
    const bool is_free = node.machine_of[item] == no_machine;
    program_->set_constraint_range(item, is_free ? 1 : -unbounded,
                                   is_free && has_floors_ ? 1 : unbounded);
  }
  for (int kind = 0; kind < std::ssize(classes_); ++kind) {
    const double unused = node.unused[kind];
    program_->set_constraint_range(model_.size() + kind,
                                   limits_.may_be_empty(classes_[kind][0]) ? -unbounded : unused,
                                   unused);
  }
  program_->set_constraint_range(
      moves_row_, -unbounded,
      limits_.moves == no_limit ? unbounded : static_cast<double>(node.moves));
  program_->set_constraint_range(moves_row_ + 1, -unbounded, node.machines);
  for (int at = 0; at < std::ssize(columns_); ++at)
    program_->set_variable_range(first_column_ + at, 0, suits_node(columns_[at]) ? unbounded : 0);
}

Decision PatternLp::solve(const Node& node, Budget& budget) {
  enter(node);
  budget.spend(30 * std::ssize(columns_));
  // The prices that refuted the last question often refute this one too.
  if (memory_.have_refuted && solve_master(budget) == MasterState::open &&
      price(1, budget) == PricerNews::refutation)
    return Decision::refuted;
  memory_.have_refuted = false;
  admit_columns(budget);
  while (true) {
    was_cut_short_ = false;
    const Decision decision = generate_columns({0.8, 0}, budget);
    if (decision != Decision::found || program_->objective() < lp_tolerance || !was_cut_short_)
      return decision;
    if (memory_.effort >= most_pricing_effort ||
        4 * memory_.effort * std::ssize(classes_) > budget.left())
      return Decision::unfinished;
    memory_.effort *= 4;
  }
}

ColumnGeneration::MasterState PatternLp::solve_master(Budget& budget) {
  const SolveStatus status = program_->solve();
  const Size size = 20 * Size{moves_row_} + 4 * std::ssize(columns_);
  master_work_ = 40'000 + (program_->iterations() + 10) * 4 * size;
  budget.spend(master_work_);
  if (status != SolveStatus::optimal) return MasterState::failed;
  return program_->objective() < lp_tolerance ? MasterState::settled : MasterState::open;
}

Pricer::Result PatternLp::price_class(int kind, std::span<const Profit> prices, bool at_duals,
                                      Budget& budget) {
  const int machine = classes_[kind][0];
  std::vector<Offer> offers;
  for (int item = 0; item < model_.size(); ++item) {
    if (node_->machine_of[item] == no_machine && !node_->banned[kind][item])
      offers.push_back({item, prices[item] - prices.back() * model_.items[item].moves_to(machine)});
  }
  const int wanted = std::min(3 * node_->unused[kind],
                              2 + most_columns_a_round / static_cast<int>(classes_.size()));
  // At the LP's own duals, it says what a new column has to collect.
  const double even = -program_->duals()[model_.size() + kind] - program_->duals()[moves_row_ + 1];
  const double floor = std::clamp<double>(scale_ * even, -profit_range, profit_range);
  return pricer_.price(
      model_, limits_, machine,
      {std::move(offers), wanted, at_duals ? static_cast<Profit>(floor) : no_pattern,
       static_cast<Profit>(at_duals ? scale_ : scale_ / 8), memory_.effort},
      budget);
}

void PatternLp::consider(Column column) {
  double gain = 0;
  for (const auto [row, coefficient] : terms_of(column))
    gain += coefficient * program_->duals()[row];
  if (gain > lp_tolerance && known_.insert(column).second) fresh_.push_back(std::move(column));
}

/// Whether the machines, each with its best pattern, collect less than the free items are worth.
bool PatternLp::refutes(std::span<const Profit> prices, std::span<const Profit> most) const {
  Size surplus = limits_.moves == no_limit ? 0 : prices.back() * node_->moves;
  for (int item = 0; item < model_.size(); ++item) {
    if (node_->machine_of[item] == no_machine) surplus -= prices[item];
  }
  std::vector<Size> collected;
  for (int kind = 0; kind < std::ssize(classes_); ++kind) {
    const bool may_be_empty = limits_.may_be_empty(classes_[kind][0]);
    if (node_->unused[kind] > 0 && most[kind] == no_pattern && !may_be_empty) return true;
    collected.insert(collected.end(), node_->unused[kind],
                     may_be_empty ? std::max(most[kind], 0) : most[kind]);
  }
  std::ranges::sort(collected, std::greater{});
  for (int at = 0; at < std::min<Size>(node_->machines, std::ssize(collected)); ++at)
    surplus += collected[at];
  return surplus < 0;
}

ColumnGeneration::PricerNews PatternLp::price(double centre_weight, Budget& budget) {
  std::vector<Profit> prices;
  for (int at = 0; at <= model_.size(); ++at) {
    const bool is_move = at == model_.size();
    const double dual = is_move ? -program_->duals()[moves_row_] : program_->duals()[at];
    double& centre = memory_.prices[at];
    centre = std::clamp(centre_weight * centre + (1 - centre_weight) * dual,
                        has_floors_ && !is_move ? -1.0 : 0.0, 1.0);
    prices.push_back(static_cast<Profit>(std::lround(scale_ * centre)));
  }
  std::vector<Profit> most(classes_.size(), no_pattern);
  was_cut_short_ = false;
  const std::int64_t start = budget.spent();
  for (int kind = 0; kind < std::ssize(classes_); ++kind) {
    if (budget.stop().requested()) return PricerNews::none;
    if (node_->unused[kind] == 0) continue;
    Pricer::Result result = price_class(kind, prices, centre_weight == 0, budget);
    most[kind] = result.most;
    was_cut_short_ = was_cut_short_ || !result.is_exact;
    for (std::vector<int>& items : result.patterns) consider({kind, std::move(items)});
  }
  // Pricing that gives up is worth as much work as the LP.
  if (was_cut_short_ && budget.spent() - start < master_work_)
    memory_.effort = std::min(memory_.effort + memory_.effort / 4, most_pricing_effort);
  if (refutes(prices, most)) {
    memory_.have_refuted = true;
    admit_columns(budget);
    return PricerNews::refutation;
  }
  return fresh_.empty() ? PricerNews::none : PricerNews::columns;
}

bool PatternLp::admit_columns(Budget& budget) {
  if (const auto excess = std::ssize(columns_) - most_columns_kept * (moves_row_ + 30);
      excess > 0) {
    for (const int variable :
         program_->remove_idle_columns(first_column_, excess + 2 * moves_row_)) {
      known_.erase(columns_[variable - first_column_]);
      columns_[variable - first_column_].items.clear();
    }
    std::erase_if(columns_, [](const Column& column) { return column.items.empty(); });
  }
  std::vector<std::vector<Term>> terms;
  terms.reserve(fresh_.size());
  for (Column& column : fresh_) terms.push_back(terms_of(columns_.emplace_back(std::move(column))));
  program_->add_columns({}, terms);
  fresh_.clear();
  return !budget.exhausted();
}

std::vector<std::pair<double, PatternLp::Column>> PatternLp::solution() const {
  std::vector<std::pair<double, Column>> used;
  for (int at = 0; at < std::ssize(columns_); ++at) {
    const double value = program_->values()[first_column_ + at];
    if (value < lp_tolerance) continue;
    Column column = columns_[at];
    std::erase_if(column.items, [&](int item) { return node_->machine_of[item] != no_machine; });
    if (!column.items.empty()) used.emplace_back(value, std::move(column));
  }
  std::ranges::sort(used, std::greater{});
  return used;
}

}  // namespace fairgrid::balance
