#include <algorithm>
#include <cmath>
#include <map>

#include "algorithms/linear/linear_model.hpp"
#include "algorithms/proof/pricing.hpp"
#include "algorithms/relaxation/column_generation.hpp"

namespace fairgrid::proof {
namespace {

/// The largest price. Finer ones would be below Clp's tolerance.
constexpr double finest_price = 1 << 26;
constexpr double least_gain = 1e-7;

/// A row for each kind of free job, then one for each group of machines. It minimises how far the
/// jobs miss being used exactly once, so its duals refute the case unless that is zero.
class PatternProgram final : ColumnGeneration {
 public:
  PatternProgram(const OpenCase& open, Stop stop)
      : open_(open), row_of_(open.jobs()), program_(model(stop), stop) {}

  void add(int group, std::vector<int> set) {
    std::map<int, double> counts{{kinds() + group, 1}};
    for (const int job : set) ++counts[row_of_[job]];
    std::vector<Term> terms;
    terms.reserve(counts.size());
    for (const auto& [row, count] : counts) terms.push_back({row, count});
    patterns_.push_back({program_.add_column({}, terms), group, std::move(set)});
  }

  Pricing solve(Hints& hints, Stop stop) {
    Budget budget(Budget::unlimited, stop);
    const Decision decision = generate_columns({0.0}, budget);
    if (decision == Decision::unfinished) throw GaveUp();
    if (decision == Decision::refuted) return {std::move(appraisal_)};
    return {std::move(appraisal_), shares(hints)};
  }

 private:
  /// Even an LP with a solution is priced, since its prices narrow the case.
  MasterState solve_master(Budget& /*budget*/) override {
    if (program_.solve() != SolveStatus::optimal) return MasterState::failed;
    duals_.assign(program_.duals().begin(), program_.duals().end());
    return MasterState::open;
  }

  PricerNews price(double /*centre_weight*/, Budget& budget) override {
    Prices prices(open_.jobs());
    for (const int job : open_.free_jobs())
      prices[job] = std::llround(duals_[row_of_[job]] * finest_price);
    appraisal_ = appraise(open_, std::move(prices), budget.stop());
    if (appraisal_.refutes()) return PricerNews::refutation;
    gainers_.clear();
    for (int group = 0; group < std::ssize(open_.groups()) && program_.objective() >= least_gain;
         ++group) {
      if (would_gain(group, appraisal_.sets[group])) gainers_.push_back(group);
    }
    return gainers_.empty() ? PricerNews::none : PricerNews::columns;
  }

  bool admit_columns(Budget& /*budget*/) override {
    for (const int group : gainers_) add(group, appraisal_.sets[group]);
    return true;
  }

  [[nodiscard]] bool would_gain(int group, const std::vector<int>& set) const {
    double gain = duals_[kinds() + group];
    for (const int job : set) gain += duals_[row_of_[job]];
    return gain > 10 * least_gain;
  }

  std::vector<std::vector<double>> shares(Hints& hints) const {
    std::vector shares(open_.groups().size(), std::vector<double>(open_.jobs()));
    std::vector of_kind(open_.groups().size(), std::vector<double>(kinds()));
    hints.sets.clear();
    for (const auto& [column, group, set] : patterns_) {
      const double value = program_.values()[column];
      if (value > least_gain) hints.sets.push_back(set);
      for (const int job : set) of_kind[group][row_of_[job]] += value / counts_[row_of_[job]];
    }
    for (std::size_t group = 0; group < shares.size(); ++group) {
      for (const int job : open_.groups()[group].jobs)
        shares[group][job] = of_kind[group][row_of_[job]];
    }
    return shares;
  }

  struct Pattern {
    int column;
    int group;
    std::vector<int> set;
  };

  [[nodiscard]] int kinds() const { return static_cast<int>(counts_.size()); }

  LinearModel model(Stop stop) {
    std::vector<std::vector<Amount>> traits(open_.jobs());
    std::vector<double> sizes(open_.jobs());
    bool has_needs = false;
    for (Amount index = 0; const Twins& group : open_.groups()) {
      if (stop.requested()) throw GaveUp();
      has_needs = has_needs || group.need > 0;
      for (const int job : group.jobs) {
        const auto [work, gain] =
            std::pair(group.column->work[job], std::min(group.column->gain[job], group.need));
        traits[job].insert(traits[job].end(), {index, work, gain});
        sizes[job] = std::max(sizes[job], static_cast<double>(group.need > 0 ? gain : work));
      }
      ++index;
    }
    const double largest = std::max(1.0, std::ranges::max(sizes));
    LinearModel linear;
    std::map<std::vector<Amount>, int> kind_of;
    for (const int job : open_.free_jobs()) {
      const auto [known, is_new] = kind_of.emplace(std::move(traits[job]), kinds());
      row_of_[job] = known->second;
      if (is_new) {
        // A miss costs the job's size, so the duals start out as the sizes, which is nearly right.
        const double cost = std::max(sizes[job] / largest, 1e-3);
        const int unused = linear.add_variable({.cost = has_needs ? 0 : cost});
        const int overused = linear.add_variable({.cost = has_needs ? cost : 0});
        linear.add_constraint({{{unused, 1}, {overused, -1}}});
        counts_.push_back(0);
      }
      auto& row = linear.constraints[row_of_[job]];
      row.lowest = row.highest = ++counts_[row_of_[job]];
    }
    for (const Twins& group : open_.groups()) {
      const auto machines = static_cast<double>(group.machines.size());
      const int idle = linear.add_variable({.cost = group.need > 0 ? 1.0 + open_.jobs() : 0});
      linear.add_constraint({{{idle, 1}}, machines, machines});
    }
    return linear;
  }

  const OpenCase& open_;
  std::vector<int> row_of_;
  std::vector<double> counts_;
  LinearProgram program_;
  std::vector<double> duals_;
  std::vector<Pattern> patterns_;
  Appraisal appraisal_;
  std::vector<int> gainers_;
};

/// What is left of an earlier case's set, if the group's machines could take that.
std::optional<std::vector<int>> remnant_for(const Twins& group, std::vector<int> set) {
  std::erase_if(set, [&](int job) { return !std::ranges::binary_search(group.jobs, job); });
  Amount work = 0;
  Amount gain = 0;
  for (const int job : set) {
    work += group.column->work[job];
    gain += group.column->gain[job];
  }
  return work <= group.room && gain >= group.need ? std::optional(set) : std::nullopt;
}

}  // namespace

Pricing price_by_patterns(const OpenCase& open, Hints& hints, Stop stop) {
  PatternProgram program(open, stop);
  const auto groups = static_cast<int>(open.groups().size());
  for (int group = 0; group < groups; ++group) {
    for (const std::vector<int>& set : hints.sets) {
      if (stop.requested()) throw GaveUp();
      if (auto remnant = remnant_for(open.groups()[group], set))
        program.add(group, std::move(*remnant));
    }
  }
  return program.solve(hints, stop);
}

}  // namespace fairgrid::proof
