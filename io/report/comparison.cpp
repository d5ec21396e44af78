#include "io/report/comparison.hpp"

#include <fmt/format.h>

#include "io/text/escape.hpp"
#include "io/text/json.hpp"
#include "io/text/units.hpp"

namespace fairgrid {

Comparison compare(const Dataset& data, const std::string& first, const std::string& second,
                   const std::string& metric) {
  const TableSpec spec{.metric = metric, .algorithms = {first, second}};
  validate_table_key(data.job(), spec, "metric");
  const Scores scores = score(data, spec);
  Comparison result{
      .first = first, .second = second, .metric = metric_words(spec), .notes = scores.notes};
  if (scores.entries.size() != 2 || scores.shared(0).empty()) {
    throw InputError(fmt::format("{} and {} share no instance. {}", first, second,
                                 fmt::join(scores.notes, " ")));
  }
  const std::vector<double> firsts = scores.shared(0);
  const std::vector<double> seconds = scores.shared(1);
  for (std::size_t pair = 0; pair < firsts.size(); ++pair) {
    const bool ahead = (firsts[pair] > seconds[pair]) == (scores.better == Better::higher);
    ++(same_figure(firsts[pair], seconds[pair]) ? result.ties
       : ahead                                  ? result.wins
                                                : result.losses);
  }
  result.left_out = data.planned_instances() - std::ssize(firsts);
  result.test = wilcoxon(firsts, seconds);
  if (scores.better != Better::higher) result.test.effect_size = 0 - result.test.effect_size;
  return result;
}

std::string comparison_text(const Comparison& comparison) {
  std::string text = fmt::format(
      "{} against {}, by {}, on {}\nwins {}, ties {}, losses {}\n"
      "effect size {:+.3f} (rank-biserial; +1 if the first is always better)\n"
      "Wilcoxon's signed-rank test: statistic {}, two-sided p = {:.4g}\n",
      one_line(comparison.first), one_line(comparison.second), one_line(comparison.metric),
      count_text(comparison.wins + comparison.ties + comparison.losses, "instance"),
      comparison.wins, comparison.ties, comparison.losses, comparison.test.effect_size,
      comparison.test.statistic, comparison.test.p_value);
  for (const std::string& note : comparison.notes) text += one_line(note) + '\n';
  return text;
}

std::string comparison_json(const Comparison& comparison) {
  std::vector<std::string> notes = comparison.notes;
  for (std::string& note : notes) note = json_string(note);
  return fmt::format(
      R"({{"a": {}, "b": {}, "metric": {}, "instances": {}, "left_out": {}, "wins": {}, "ties": {}, )"
      R"("losses": {}, "effect_size": {}, "statistic": {}, "p_value": {}, "notes": [{}]}})"
      "\n",
      json_string(comparison.first), json_string(comparison.second), json_string(comparison.metric),
      comparison.wins + comparison.ties + comparison.losses, comparison.left_out, comparison.wins,
      comparison.ties, comparison.losses, comparison.test.effect_size, comparison.test.statistic,
      comparison.test.p_value, fmt::join(notes, ", "));
}

}  // namespace fairgrid
