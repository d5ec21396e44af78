#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace fairgrid {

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
};

std::string comparison_text(const Comparison& comparison);
std::string comparison_json(const Comparison& comparison);

}  // namespace fairgrid
