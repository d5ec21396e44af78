#include "algorithms/core/portable_math.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <numbers>

namespace fairgrid {
namespace {

// ln 2 in two parts; the first has trailing zero bits, so its small multiples are exact.
constexpr double ln2_high = 0x1.62e42fee00000p-1;
constexpr double ln2_low = 0x1.a39ef35793c76p-33;

}  // namespace

double portable_exp(double x) {
  x = std::clamp(x, -800.0, 800.0);
  const double twos = std::floor(x * std::numbers::log2e + 0.5);
  const double rest = (x - twos * ln2_high) - twos * ln2_low;
  double series = 1;
  for (int term = 13; term >= 1; --term) series = 1 + series * rest * (1.0 / term);
  return std::ldexp(series, static_cast<int>(twos));
}

double portable_log(double x) {
  assert(x > 0);
  int twos = 0;
  double mantissa = std::frexp(x, &twos);
  if (mantissa < std::numbers::sqrt2 / 2) {
    mantissa *= 2;
    --twos;
  }
  // log m = 2 atanh((m - 1) / (m + 1)).
  const double ratio = (mantissa - 1) / (mantissa + 1);
  double series = 0;
  for (int odd = 23; odd >= 1; odd -= 2) series = series * (ratio * ratio) + 1.0 / odd;
  return twos * ln2_high + (2 * ratio * series + twos * ln2_low);
}

double portable_pow(double base, double exponent) {
  if (exponent >= 0 && exponent <= 64 && exponent == std::floor(exponent)) {
    double power = 1;
    for (int factor = 0; factor < exponent; ++factor) power *= base;
    return power;
  }
  return base == 0 ? 0 : portable_exp(exponent * portable_log(base));
}

}  // namespace fairgrid
