#pragma once

#include "algorithms/fair_allocation/auto/relaxation.hpp"
#include "algorithms/linear/linear_model.hpp"

namespace fairgrid::fair_allocation {

/// The LP with a variable for each pair, which raises the lowest share of a quota. It is quick, and
/// nearly tight where each machine takes many jobs.
class AssignmentRelaxation : public Relaxation {
 public:
  Decision examine(Node& node, Budget& budget) override;

 private:
  void build(const Quotas& quotas, Stop stop);

  std::optional<LinearProgram> program_;
  /// The score for which it was built.
  double score_ = 0;
};

}  // namespace fairgrid::fair_allocation
