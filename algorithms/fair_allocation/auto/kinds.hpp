// The instance as the branching searches see it: equal jobs as one kind, and all numbers whole.
#pragma once

#include <cstdint>
#include <optional>

#include "algorithms/fair_allocation/instance.hpp"

namespace fairgrid::fair_allocation {

/// An amount of work or benefit, in a unit that each machine chooses for itself.
using Units = std::int64_t;

/// For each machine, the first that agrees with it in capacity, and in every workload and benefit.
std::vector<int> first_twins_in(const Instance& instance);

struct Kinds {
  const Instance* instance = nullptr;
  /// The jobs of each kind.
  std::vector<std::vector<int>> jobs;
  /// For each machine, the first of its twins.
  std::vector<int> first_twins;
  /// A set of jobs fits a machine exactly if its work is within the machine's room.
  std::vector<Units> rooms;
  /// For each pair.
  std::vector<Units> work;
  /// For each machine, the `grain_of` its benefits.
  std::vector<double> grains;
  /// Whether scores come in steps: every machine has a grain, or the kinds are few.
  bool coarse = false;

  [[nodiscard]] int count() const { return static_cast<int>(jobs.size()); }
  [[nodiscard]] int machines() const { return instance->machines(); }
  [[nodiscard]] int pairs() const { return machines() * count(); }
  [[nodiscard]] int pair(int machine, int kind) const { return machine * count() + kind; }
  [[nodiscard]] int copies(int kind) const { return static_cast<int>(jobs[kind].size()); }
};

/// Nothing if the instance is too large to branch on. It must outlive the result.
std::optional<Kinds> kinds_of(const Instance& instance);

/// The question whether every machine can score above `score`, as a benefit that each must reach.
/// Benefits without a grain are rounded up, by less than 2^-45 of the quota, so a "no" always
/// holds.
struct Quotas {
  Quotas(const Kinds& all_kinds, double score_to_beat);

  const Kinds& kinds;
  double score;
  /// For each machine; at least 1.
  std::vector<Units> quotas;
  /// For each pair, capped at the quota: a relaxation cannot then share out one large benefit.
  std::vector<Units> benefits;
};

}  // namespace fairgrid::fair_allocation
