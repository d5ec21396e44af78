// Local search by ejection chains, with a weight on each machine's overload that grows while the
// overload lasts (after Yagiura, Ibaraki and Glover). In a chain, a job leaves its machine and
// pushes out another, and so on, until one fits somewhere or takes the first one's place.
//
// M. Yagiura, T. Ibaraki and F. Glover, "An ejection chain approach for the generalized assignment
//   problem", INFORMS Journal on Computing 16(2), 2004.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "algorithms/unrelated_machines/auto/prices.hpp"
#include "algorithms/unrelated_machines/incumbent.hpp"

namespace fairgrid::unrelated_machines {

class ChainSearch {
 public:
  ChainSearch(const Instance& instance, const TimePrices& prices, Random& random);

  /// Chains will follow these pairs, though a chain's last job may go anywhere.
  void restart(Pairs shortlist, Solution machine_of);

  /// Moves jobs until no load is above the target, which returns true, or the budget ends.
  /// Every better schedule on the way goes to the incumbent.
  bool reach(Time target, Incumbent& incumbent, Budget& budget);

  [[nodiscard]] const Solution& machine_of() const { return machine_of_; }

 private:
  struct Resident {
    int job;
    Time time;
  };

  /// A chain so far, which leaves `job` without a machine.
  struct Link {
    int job;
    int previous;
    /// The machines on the chain, modulo 64.
    std::uint64_t visited;
    /// The change in cost so far, and a guess at it for the finished chain.
    double change;
    double rank;
    /// The source's load without the first job.
    Time source_load;
  };

  /// A whole chain: the last link's job goes to `machine`.
  struct Chain {
    Link last;
    int machine;
    double change;
  };

  [[nodiscard]] double cost(int machine, Time load) const;
  [[nodiscard]] double unit_price(int machine) const;
  std::optional<int> pick_overloaded();
  std::span<const Resident> sample_residents(int machine);
  bool find_chain(int source, Budget& budget);
  void extend(int index, int source, Budget& budget);
  void keep_in_beam(const Link& link);
  void apply_chain();
  void move(int job, int machine);
  void raise_weight(int machine);

  const Instance& instance_;
  const TimePrices& prices_;
  Random& random_;
  Pairs shortlist_;
  Time target_ = 0;
  Solution machine_of_;
  std::vector<Time> loads_;
  /// For each machine, its jobs that have somewhere else to go.
  std::vector<std::vector<Resident>> residents_;
  /// The cost of a unit of overload.
  std::vector<double> weights_;
  /// A job that has just moved stays put for a few moves.
  std::vector<std::int64_t> frozen_until_;
  std::int64_t moves_ = 0;

  std::vector<Link> links_;
  std::vector<Link> beam_;
  Chain best_{};
};

}  // namespace fairgrid::unrelated_machines
