// Looks for prices on the jobs under which the machines' best packings collect less than all jobs
// are worth. It steps along an average of the recent subgradients, and the same average of the
// packings is nearly a fractional schedule.
//
// F. Barahona and R. Anbil, "The volume algorithm: producing primal solutions with a subgradient
//   method", Mathematical Programming 87(3), 2000.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "algorithms/search/decision.hpp"

namespace fairgrid {

/// The caller's side of the method.
class PackingOracle {
 public:
  virtual ~PackingOracle() = default;
  /// Packs each machine at these prices, which it may rescale. Returns what the packings collect
  /// beyond the prices' sum, and sets for each job 1 less the packings that hold it. Nothing at a
  /// stop.
  virtual std::optional<double> surplus_at(std::vector<double>& prices,
                                           std::vector<double>& shortfall) = 0;
  /// The latest packings enter the average with this weight, and may be the best so far.
  virtual void blend(double weight, bool is_best) = 0;
};

/// Polyak's step, aimed a little below a surplus of zero, times a factor that grows after a gain
/// and shrinks after a few steps without one.
struct VolumeRules {
  int steps = 0;
  double first_factor = 0;
  double growth = 0;
  double decay = 0;
  int patience = 0;
  /// Aimed at zero itself, the steps would never cross it.
  double overshoot = 0;
  /// Within these, the latest packings get the weight that makes the direction shortest.
  double least_weight = 0;
  double most_weight = 0;
  /// Whether to end once the packings hold every job.
  bool ends_at_cover = false;
};

class VolumeMethod {
 public:
  /// Improves the prices of these jobs. A surplus below zero refutes.
  Decision run(PackingOracle& oracle, std::span<const int> jobs, std::vector<double>& prices,
               const VolumeRules& rules);

  /// Under the best prices, and under those that the last run began with.
  [[nodiscard]] double surplus() const { return surplus_; }
  [[nodiscard]] double first_surplus() const { return first_surplus_; }

 private:
  [[nodiscard]] double blend_weight(std::span<const int> jobs, const VolumeRules& rules) const;
  void step_from(const std::vector<double>& prices, std::span<const int> jobs, double length);

  std::vector<double> trial_;
  /// For each job: its shortfall now, and on average.
  std::vector<double> shortfall_;
  std::vector<double> direction_;
  double surplus_ = 0;
  double first_surplus_ = 0;
};

}  // namespace fairgrid
