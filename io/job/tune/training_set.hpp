#pragma once

#include "io/job/toml_value.hpp"

namespace fairgrid {

/// Gives each tuning the instances that its table `on` names, and leaves the job those that none
/// does. Throws InputError if either set is empty.
void set_training_instances_aside(const std::vector<TomlValue>& conditions, Job& job);

}  // namespace fairgrid
