#pragma once

#include "algorithms/core/random.hpp"
#include "algorithms/fair_allocation/auto/pattern_relaxation.hpp"
#include "algorithms/search/decision.hpp"

namespace fairgrid::fair_allocation {

/// Decides whether every machine can score above `score`, depth first and over several calls.
class Tree {
 public:
  Tree(const Kinds& kinds, double score) : quotas_(kinds, score), open_{Node(quotas_)} {}
  Tree(const Tree&) = delete;
  Tree& operator=(const Tree&) = delete;

  SearchResult advance(Relaxation& relaxation, Budget& budget);
  [[nodiscard]] double score() const { return quotas_.score; }

 private:
  void branch(const std::vector<double>& amounts);

  Quotas quotas_;
  std::vector<Node> open_;
};

/// Looks for a solution by giving one machine after another a pattern that the LP favours. On the
/// way down it may pass over `detours` patterns in all. It refutes nothing.
std::optional<Solution> dive(Node node, PatternRelaxation& relaxation, int detours, Random& random,
                             Budget& budget);

}  // namespace fairgrid::fair_allocation
