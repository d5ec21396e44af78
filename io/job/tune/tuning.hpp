// What follows from a job's tunings.
#pragma once

#include "io/job/plan.hpp"

namespace fairgrid {

/// The tuning's entry with these values of its parameters.
Entry entry_with(const Tuning& tuning, const Settings& values);

/// As a JSON object.
std::string values_json(const Settings& values);

/// The job on the tuning's training instances.
Plan training_plan(const Job& job, const Tuning& tuning);

/// Of all that can change a trial's result, and is not in its key.
Key conditions_hash(const Job& job, const Tuning& tuning);

/// Equal for tunings that would take the same course under the same conditions.
Key tuning_hash(const Job& job, const Tuning& tuning);

/// Gives each tuning's place among the entries to its winner, or keeps it open if it has none.
void enter_winners(Job& job);

}  // namespace fairgrid
