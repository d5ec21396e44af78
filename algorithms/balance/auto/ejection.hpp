// A local search in which no machine passes a limit, and the items that do not fit wait in a pool.
// One of them goes where it pushes out the least weight, if it weighs more. An item gains weight
// while it waits, so the hard ones end up placed, and the easy ones fill the gaps.
//
// Y. Nagata and O. Bräysy, "A powerful route minimization heuristic for the vehicle routing problem
//   with time windows", Operations Research Letters 37(5), 2009.
#pragma once

#include "algorithms/balance/model.hpp"

namespace fairgrid::balance {

class EjectionSearch {
 public:
  explicit EjectionSearch(const Model& model);

  /// Takes this schedule in place of its own.
  void start_from(SolutionView machine_of);
  /// Says whether all items are placed. It heeds no lower limits, and no limit on moves.
  bool reach(const Limits& limits, Random& random, Budget& budget);
  [[nodiscard]] const Solution& machine_of() const { return machine_of_; }

 private:
  struct Insertion {
    std::int64_t loss = INT64_MAX;
    int machine = no_machine;
    std::array<int, 2> ejected{-1, -1};
  };

  void place(int item, int machine);
  void eject(int item);
  [[nodiscard]] bool clashes(int item, int machine, int leaving = -1, int also_leaving = -1) const;
  void make_sound(const Limits& limits);
  void try_machine(int item, int machine, const Limits& limits, Insertion& best);
  void refill(int machine, const Limits& limits);

  const Model& model_;
  Solution machine_of_;
  std::vector<std::vector<int>> items_;
  Amounts sums_;
  std::vector<int> pool_;
  std::vector<std::int64_t> weights_;
  std::vector<std::int64_t> safe_until_;
  std::int64_t step_ = 0;
  std::int64_t work_ = 0;
  std::vector<Size> excess_;
};

}  // namespace fairgrid::balance
