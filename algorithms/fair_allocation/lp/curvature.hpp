// D. C. Liu and J. Nocedal, "On the limited memory BFGS method for large scale optimization",
//   Mathematical Programming 45, 1989.
#pragma once

#include <deque>
#include <vector>

namespace fairgrid::fair_allocation {

/// What recent steps tell of a function's curvature: the memory of L-BFGS (Liu and Nocedal).
class Curvature {
 public:
  using Vector = std::vector<double>;

  /// Ignores a step along which the slope did not rise.
  void update(const Vector& step, const Vector& slope_before, const Vector& slope_after);
  /// The quasi-Newton step downhill, shortened so that no entry passes `longest`.
  [[nodiscard]] Vector step_from(Vector slope, double longest) const;

 private:
  struct Correction {
    Vector step;
    Vector slope_change;
    double product;
  };
  /// The newest first.
  std::deque<Correction> corrections_;
};

}  // namespace fairgrid::fair_allocation
