#include "algorithms/core/random.hpp"

#include <cmath>

#include "algorithms/core/portable_math.hpp"

namespace fairgrid {

// Marsaglia's polar method. The second value is dropped, so that the stream has no hidden state.
double Random::normal(double mean, double deviation) {
  while (true) {
    const double x = real(-1, 1);
    const double y = real(-1, 1);
    const double radius = x * x + y * y;
    if (radius > 0 && radius < 1) {
      return mean + deviation * x * std::sqrt(-2 * portable_log(radius) / radius);
    }
  }
}

}  // namespace fairgrid
