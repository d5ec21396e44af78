#include "algorithms/fair_allocation/lp/curvature.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace fairgrid::fair_allocation {
namespace {

using Vector = Curvature::Vector;

constexpr std::size_t most_corrections = 30;

double dot(const Vector& one, const Vector& other) {
  return std::inner_product(one.begin(), one.end(), other.begin(), 0.0);
}

void add_multiple(Vector& sum, double factor, const Vector& term) {
  for (std::size_t index = 0; index < sum.size(); ++index) sum[index] += factor * term[index];
}

}  // namespace

void Curvature::update(const Vector& step, const Vector& slope_before, const Vector& slope_after) {
  Vector change = slope_after;
  add_multiple(change, -1, slope_before);
  const double product = dot(step, change);
  if (product <= 1e-14) return;
  corrections_.push_front({step, std::move(change), product});
  if (corrections_.size() > most_corrections) corrections_.pop_back();
}

Vector Curvature::step_from(Vector slope, double longest) const {
  Vector weights;
  for (const Correction& correction : corrections_) {
    weights.push_back(dot(correction.step, slope) / correction.product);
    add_multiple(slope, -weights.back(), correction.slope_change);
  }
  if (!corrections_.empty()) {
    const Correction& newest = corrections_.front();
    const double scale = newest.product / dot(newest.slope_change, newest.slope_change);
    for (double& entry : slope) entry *= scale;
  }
  for (auto left = corrections_.size(); left > 0; --left) {
    const Correction& correction = corrections_[left - 1];
    add_multiple(slope,
                 weights[left - 1] - dot(correction.slope_change, slope) / correction.product,
                 correction.step);
  }
  double largest = longest;
  for (const double entry : slope) largest = std::max(largest, std::abs(entry));
  for (double& entry : slope) entry *= -longest / largest;
  return slope;
}

}  // namespace fairgrid::fair_allocation
