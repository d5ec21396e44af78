#include "engine/analysis/comparison.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/analysis/table_keys.hpp"

namespace fairgrid {

Comparison compare(const Dataset& data, const std::string& first, const std::string& second,
                   const std::string& metric) {
  const TableSpec spec =
      with_own_columns({.metric = metric, .algorithms = {first, second}}, data.job());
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
  const SignedRankTest test = wilcoxon(firsts, seconds);
  result.statistic = test.statistic;
  result.p_value = test.p_value;
  result.effect_size = scores.better == Better::higher ? test.effect_size : 0 - test.effect_size;
  return result;
}

}  // namespace fairgrid
