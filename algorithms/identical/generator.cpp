#include "algorithms/identical/generator.hpp"

#include <cmath>

namespace fairgrid::identical {
namespace {

Size positive_normal(double mean, double deviation, Random& random) {
  Size size = 0;
  while (size < 1) size = std::llround(random.normal(mean, deviation));
  return size;
}

Size draw_size(int size_class, Random& random) {
  switch (size_class) {
    case 1:
      return random.between(30, 100);
    case 2:
      return random.between(50, 300);
    case 3:
      return random.between(200, 500);
    case 4:  // The paper's N[50, 150] gives its Table IX only when read as (deviation, mean).
      return positive_normal(150, 50, random);
    default:
      return positive_normal(500, 25, random);
  }
}

}  // namespace

Instance generate(int jobs, int machines, int size_class, Random& random) {
  Instance instance{machines, std::vector<Size>(jobs)};
  for (Size& size : instance.sizes) size = draw_size(size_class, random);
  return instance;
}

}  // namespace fairgrid::identical
