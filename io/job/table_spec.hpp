#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "algorithms/core/parameter.hpp"

namespace fairgrid {

/// Keeps the instances whose `key` has one of these values, or matches one as a pattern.
struct Filter {
  std::string key;
  std::vector<std::string> values;
};

/// One [[tables]] block; docs/reports.md explains its keys.
struct TableSpec {
  std::string title;
  /// For LaTeX; by default it follows from the title.
  std::string label;
  /// Each of these two may list several, with commas between them.
  std::string metric = "objective";
  std::string repeats = "mean";
  /// Empty for the metric's own.
  std::string statistic;
  std::string relative_to = "best";
  /// "lower", "higher", or empty for the metric's own direction.
  std::string better;
  std::vector<std::string> by;
  std::vector<std::string> across;
  std::vector<std::string> algorithms;
  std::vector<Filter> where;
  std::string reference;
  std::string value = "objective";
  std::string reference_value = "objective";
  /// -1 lets the figures decide.
  int digits = -1;
  /// Shows the runs as they stood after this many seconds.
  std::optional<double> at;
  /// Of the shifted geometric mean.
  double shift = 1;
  bool virtual_best = false;
  bool totals = false;
  /// Where the algorithms stand: "top", "side", or empty to let their number decide.
  std::string algorithms_on;
  /// The cells of the CSV file of published figures, header first.
  std::vector<std::vector<std::string>> published;
};

/// The keys that take one word, and those that take a list.
inline const std::map<std::string, std::string TableSpec::*> table_words{
    {"title", &TableSpec::title},
    {"label", &TableSpec::label},
    {"algorithms_on", &TableSpec::algorithms_on},
    {"metric", &TableSpec::metric},
    {"statistic", &TableSpec::statistic},
    {"repeats", &TableSpec::repeats},
    {"relative_to", &TableSpec::relative_to},
    {"better", &TableSpec::better},
    {"reference", &TableSpec::reference},
    {"value", &TableSpec::value},
    {"reference_value", &TableSpec::reference_value}};
inline const std::map<std::string, std::vector<std::string> TableSpec::*> table_lists{
    {"by", &TableSpec::by}, {"across", &TableSpec::across}, {"algorithms", &TableSpec::algorithms}};

inline const std::map<std::string, bool TableSpec::*> table_flags{
    {"virtual_best", &TableSpec::virtual_best}, {"totals", &TableSpec::totals}};

inline Parameter shift_parameter() { return Parameter::real("shift", "", 0, 1e15); }

struct Job;

/// Throws InputError if a key's value does not suit the job. The analysis knows what does.
using TableKeyCheck = std::function<void(const Job&, const TableSpec&, std::string_view key)>;

}  // namespace fairgrid
