#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "algorithms/core/random.hpp"
#include "algorithms/unrelated_machines/instance.hpp"

namespace fairgrid::unrelated_machines {

/// Kang and Park's class, then the seven of Fanjul-Peyro and Ruiz.
std::vector<std::string> class_names();

Instance generate(int jobs, int machines, std::string_view class_name, Random& random);

}  // namespace fairgrid::unrelated_machines
