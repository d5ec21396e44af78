#pragma once

#include <cstdint>
#include <optional>

#include "algorithms/linear/linear_model.hpp"

namespace fairgrid {

/// How whole sizes enter a model whose objective is a load, and how Cbc's bound comes back.
/// Cbc's tolerances are relative. For small loads they are far below one unit of size. A model of
/// larger loads is scaled down, and its bound is weakened by much more than they could explain.
class LoadScale {
 public:
  /// No size in the model, nor the optimum, may be above `ceiling`.
  LoadScale(Sense sense, std::int64_t ceiling);

  [[nodiscard]] double coefficient(std::int64_t size) const;
  /// The variable for the load that is the objective.
  [[nodiscard]] LinearModel::Variable objective() const;
  /// The whole bound that follows from Cbc's. There is none if it is on the wrong side of
  /// `reached`, a known solution's objective: that shows that Cbc went wrong.
  [[nodiscard]] std::optional<std::int64_t> safe_bound(const MipResult& result,
                                                       std::int64_t reached) const;

 private:
  Sense sense_;
  std::int64_t ceiling_;
  bool scaled_;
  double unit_;
};

}  // namespace fairgrid
