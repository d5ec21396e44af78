#pragma once

#include "io/report/scores.hpp"
#include "io/report/statistics.hpp"

namespace fairgrid {

/// Two algorithms on the instances that they share, each by its mean over the repeats.
struct Comparison {
  std::string first;
  std::string second;
  std::string metric;
  /// Of the first. For a metric with no known direction, lower wins.
  std::int64_t wins = 0;
  std::int64_t ties = 0;
  std::int64_t losses = 0;
  std::int64_t left_out = 0;
  /// Its effect size is positive if the first is better.
  SignedRankTest test;
  std::vector<std::string> notes;
};

/// Throws InputError if they share no instance.
Comparison compare(const Dataset& data, const std::string& first, const std::string& second,
                   const std::string& metric);

std::string comparison_text(const Comparison& comparison);
std::string comparison_json(const Comparison& comparison);

}  // namespace fairgrid
