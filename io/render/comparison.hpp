#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace fairgrid {

/// Mann and Whitney's test of two algorithms' seeds on one instance.
struct InstanceTest {
  std::string key;
  std::string name;
  /// Of the seeds that have a figure.
  std::optional<double> first_median;
  std::optional<double> second_median;
  double statistic = 0;
  /// The chance that a seed of the first beats one of the second, with a tie as half.
  double effect_size = 0.5;
  double p_value = 1;
  double corrected_p_value = 1;
  /// The label that is significantly better; empty if neither is.
  std::string winner;
};

/// Two algorithms on the instances that they share, each by its mean over the repeats.
struct Comparison {
  std::string first;
  std::string second;
  std::string metric;
  /// "lower" or "higher".
  std::string better;
  /// Of the first.
  std::int64_t wins = 0;
  std::int64_t ties = 0;
  std::int64_t losses = 0;
  std::int64_t left_out = 0;
  /// Of Wilcoxon's test. The effect size is positive if the first is better.
  double statistic = 0;
  double p_value = 1;
  double effect_size = 0;
  double sign_p_value = 1;
  std::vector<std::string> notes;
  std::vector<std::string> warnings;
  /// Empty unless they were asked for.
  std::vector<InstanceTest> per_instance;
};

std::string comparison_text(const Comparison& comparison);
std::string comparison_json(const Comparison& comparison);

}  // namespace fairgrid
