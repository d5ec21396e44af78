// Raises the lower bound by refuting capacities: first those that fall at the root, found by
// galloping and bisection, then harder ones by a search that can be left and resumed.
#pragma once

#include <optional>
#include <vector>

#include "algorithms/unrelated_machines/auto/exact_search.hpp"

namespace fairgrid::unrelated_machines {

class Prover {
 public:
  /// The prices must hold for every schedule as good as the incumbent.
  Prover(const Instance& instance, const TimePrices& prices, Incumbent& incumbent);

  /// Works until the bound meets the incumbent or the budget ends, which one node may overrun.
  void work(Budget& budget);

  /// Starts afresh from the prices, which have changed. The bound is kept.
  void follow_prices();

  [[nodiscard]] std::int64_t nodes() const { return nodes_; }
  /// Where the search stands, as a start for the local search.
  [[nodiscard]] std::optional<Solution> suggestion() const;

 private:
  void open_search(Time capacity, Budget& budget);
  bool advance(Budget& budget);
  void probe_root(Time precision, Budget& budget);

  const Instance& instance_;
  const TimePrices& prices_;
  Incumbent& incumbent_;
  /// The least capacity whose root is known to survive.
  Time surviving_ = 0;
  Time stride_ = 0;
  int trees_refuted_ = 0;
  std::vector<double> multipliers_;
  std::optional<ExactSearch> search_;
  std::int64_t nodes_ = 0;
};

}  // namespace fairgrid::unrelated_machines
