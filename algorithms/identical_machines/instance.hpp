// P||Cmax: give every job to one of the identical machines, and minimise the largest load.
#pragma once

#include "algorithms/identical/instance.hpp"

namespace fairgrid::identical_machines {

using namespace identical;

/// Throws InputError unless the mean load and the largest size together are below 2^53, as every
/// list schedule's makespan then is. The instance has passed `validate`.
void validate_makespan(const Instance& instance);

}  // namespace fairgrid::identical_machines
