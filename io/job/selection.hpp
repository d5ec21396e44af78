#pragma once

#include "io/job/plan.hpp"

namespace fairgrid {

struct Shard {
  std::int64_t index = 0;
  std::int64_t count = 1;
};

/// Reads "I/N". Throws InputError.
Shard parse_shard(std::string_view text);

/// A part of a job. Its rows count toward the whole.
struct Slice {
  /// "KEY=VALUE". Values of one key are alternatives; different keys must all hold.
  std::vector<std::string> only;
  std::optional<std::int64_t> replicates;
  std::optional<Shard> shard;
};

/// For each run, by Plan::run_index, whether the slice has it. Throws InputError for a key or a
/// value that the job does not have.
std::vector<bool> select_runs(const Plan& plan, const Slice& slice);

/// Whether it is a parameter of an algorithm, and no key of the instances.
bool is_entry_parameter(const Job& job, const std::string& key);

/// The name itself, or else those that it matches as a pattern. Throws InputError, after the
/// context, if there are none.
std::vector<std::string> names_matching(const std::string& pattern,
                                        const std::vector<std::string>& names,
                                        std::string_view what, const std::string& context = "");

/// Splits "KEY=VALUE". Throws InputError.
std::pair<std::string, std::string> split_setting(std::string_view text);

}  // namespace fairgrid
