// The key `tune` of an [[algorithms]] block.
#pragma once

#include "io/job/toml_value.hpp"

namespace fairgrid {

/// Nothing if the block has no such table. `algorithm` is null for a command.
std::optional<Tuning> read_tuning(const TomlValue& block, const Algorithm* algorithm,
                                  const Job& job);

/// The placeholders that the tuning fills in, if there is one.
std::vector<std::string> tuned_placeholders(const std::optional<Tuning>& tuning);

/// For one entry of the block. `axes` are the block's own parameters.
void add_tuning(const TomlValue& block, Tuning tuning, const std::vector<Axis>& axes, Job& job);

/// Once all else is read: checks each tuning's goal, and moves its training instances from the job
/// to it. `blocks` has the block of each tuning.
void complete_tunings(const std::vector<TomlValue>& blocks, Job& job);

}  // namespace fairgrid
