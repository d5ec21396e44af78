// The runs of tuning. They are kept apart from the rows, and enter no table of algorithms.
#pragma once

#include "io/results/hdf5.hpp"
#include "io/results/outcome.hpp"

namespace fairgrid {

struct Trial {
  /// The label of the tuned block.
  std::string algorithm;
  /// Why it was started: "race", "ahead", "ablation" or "test".
  std::string purpose;
  /// A JSON object.
  std::string parameters;
  /// Hashes of the setting, instance, seed and goal; and of the program and the limits.
  std::string key;
  std::string conditions;
  std::string instance;
  std::string source;
  std::string status;
  std::string verdict;
  std::string message;
  std::int64_t candidate = 0;
  std::int64_t seed = 0;
  std::int64_t optimal = 0;
  /// NaN unless it answered in time.
  double goal = missing;
  double objective = missing;
  double bound = missing;
  double cpu_seconds = 0;
  double wall_seconds = 0;
  /// The time after which it would have been cut short.
  double cap_seconds = INFINITY;

  [[nodiscard]] Key number() const { return std::strtoull(key.c_str(), nullptr, 16); }
  [[nodiscard]] bool has_failed() const {
    return is_failure(status_named(status).value_or(Status::error));
  }
};

void append_trial(std::string& records, const Trial& trial);
/// Throws MalformedBytes.
Trial read_trial(std::string_view record);

/// As /trials, with one of any that are copies.
void write_trials(const hdf5::Handle& file, const std::vector<Trial>& trials);
std::vector<Trial> read_trials(const hdf5::Handle& file);

}  // namespace fairgrid
