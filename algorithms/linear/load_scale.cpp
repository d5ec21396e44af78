#include "algorithms/linear/load_scale.hpp"

#include <algorithm>
#include <cmath>

namespace fairgrid {
namespace {

constexpr std::int64_t largest_trusted_load = 1 << 18;
constexpr double trusted_error = 1e-6;
constexpr double scaled_ceiling = 1024;
constexpr double scaled_error = 1e-4;

}  // namespace

LoadScale::LoadScale(Sense sense, std::int64_t ceiling)
    : sense_(sense),
      ceiling_(ceiling),
      scaled_(ceiling > largest_trusted_load),
      unit_(scaled_ ? static_cast<double>(ceiling) / scaled_ceiling : 1) {}

double LoadScale::coefficient(std::int64_t size) const { return static_cast<double>(size) / unit_; }

LinearModel::Variable LoadScale::objective() const { return {.cost = 1, .integer = !scaled_}; }

std::optional<std::int64_t> LoadScale::safe_bound(const MipResult& result,
                                                  std::int64_t reached) const {
  if (!result.bound) return std::nullopt;
  const double margin =
      scaled_ ? scaled_error * scaled_ceiling : trusted_error * (1 + *result.bound);
  const bool upper = sense_ == Sense::maximise;
  const double bound = upper ? std::floor((*result.bound + margin) * unit_)
                             : std::ceil((*result.bound - margin) * unit_);
  const auto known = static_cast<double>(reached);
  if (upper ? bound < known : bound > known) return std::nullopt;
  return static_cast<std::int64_t>(std::clamp(bound, 0.0, static_cast<double>(ceiling_)));
}

}  // namespace fairgrid
