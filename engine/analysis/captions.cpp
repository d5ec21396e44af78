#include "engine/analysis/captions.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "algorithms/core/names.hpp"
#include "engine/analysis/statistics.hpp"
#include "io/render/times.hpp"
#include "io/text/letters.hpp"

namespace fairgrid {
namespace {

/// "a, b and c", with each only once.
std::string listing(const std::vector<std::string>& words) {
  std::vector<std::string> once;
  for (const std::string& word : words) {
    if (std::ranges::count(once, word) == 0) once.push_back(word);
  }
  const std::string last = once.back();
  once.pop_back();
  return once.empty() ? last : join(once, ", ") + " and " + last;
}

std::string metric_words(const TableMetric& metric, bool has_units) {
  return has_units && metric.is_in_seconds() ? metric.words : metric.heading();
}

std::string over_instances(const TableSpec& measure, const TableMetric& metric, bool has_units) {
  const Statistic& statistic = statistic_named(statistic_of(measure, metric));
  std::string text = fmt::format("{} {}", statistic.words, metric_words(metric, has_units));
  if (statistic.is_shifted) {
    text +=
        fmt::format(", with a shift of {}{}", measure.shift, metric.is_in_seconds() ? " s" : "");
  }
  if (text.starts_with("Mean share")) text.erase(0, 5);
  text[0] = lower_case_letter(text[0]);
  return text;
}

}  // namespace

std::string statistic_of(const TableSpec& table, const TableMetric& metric) {
  if (!table.statistic.empty()) return table.statistic;
  return metric.formula == TableMetric::Formula::solved && table.repeats != "sd" ? "sum" : "mean";
}

std::string seeds_text(const Job& job, std::span<const std::size_t> entries) {
  std::set<int> counts;
  for (const std::size_t entry : entries) counts.insert(job.entries[entry].repeats);
  if (counts.size() > 1) return "seeds";
  return counts.empty() || counts.contains(1) ? "" : fmt::format("{} seeds", *counts.begin());
}

std::string table_caption(const Job& job, const std::vector<TableSpec>& measures,
                          const std::string& seeds, bool is_by_instance, bool has_units) {
  std::vector<std::string> figures;
  std::vector<std::string> ways;
  for (const TableSpec& measure : measures) {
    const TableMetric metric = metric_of(measure, job);
    figures.push_back(is_by_instance ? metric_words(metric, has_units)
                                     : over_instances(measure, metric, has_units));
    ways.push_back(measure.repeats == "sd" ? "standard deviation" : measure.repeats);
  }
  std::string text = listing(figures);
  text[0] = static_cast<char>(std::toupper(static_cast<unsigned char>(text[0])));
  for (const Filter& filter : measures[0].where)
    text += fmt::format(", {} = {}", filter.key, join(filter.values, " or "));
  if (measures[0].at) text += ", as of " + time_text(*measures[0].at);
  if (text.find(',') != std::string::npos) text += ',';
  text += is_by_instance ? " of each instance" : " over the instances";
  if (seeds.empty()) return text;
  return fmt::format("{}{} the {} over its {}", text, is_by_instance ? ":" : ", each by",
                     listing(ways), seeds);
}

std::string table_subject(const TableSpec& table) {
  if (!table.title.empty()) return table.title;
  std::vector<std::string> words{table.statistic, table.metric};
  if (table.repeats != "mean") words.push_back(table.repeats);
  if (!table.by.empty()) words.push_back("by " + join(table.by, " "));
  if (!table.across.empty()) words.push_back("across " + join(table.across, " "));
  for (const Filter& filter : table.where) words.push_back(join(filter.values, " "));
  if (table.at) words.push_back("at " + time_text(*table.at));
  return join(words, " ");
}

std::vector<std::string> measure_headings(const Job& job, const std::vector<TableSpec>& measures,
                                          bool has_units) {
  std::vector<std::string> headings;
  for (const TableSpec& measure : measures) {
    const auto namesakes = std::ranges::count(measures, measure.metric, &TableSpec::metric);
    const std::string words = metric_words(metric_of(measure, job), has_units);
    const bool shows_way = namesakes > 1 || measure.repeats != "mean";
    headings.push_back(namesakes > 1 && namesakes == std::ssize(measures) ? measure.repeats
                       : shows_way ? measure.repeats + ' ' + words
                                   : words);
  }
  return headings;
}

}  // namespace fairgrid
