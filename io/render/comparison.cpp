#include "io/render/comparison.hpp"

#include <fmt/format.h>

#include "io/text/escape.hpp"
#include "io/text/json_output.hpp"
#include "io/text/units.hpp"

namespace fairgrid {

std::string comparison_text(const Comparison& comparison) {
  std::string text;
  for (const std::string& warning : comparison.warnings)
    text += "Warning: " + one_line(warning) + '\n';
  text += fmt::format(
      "{} against {}, by {}, on {}\nwins {}, ties {}, losses {}\n"
      "effect size {:+.3f} (rank-biserial; +1 if the first is always better)\n"
      "Wilcoxon's signed-rank test: statistic {}, two-sided p = {:.4g}\n"
      "sign test of wins against losses: two-sided p = {:.4g}\n",
      one_line(comparison.first), one_line(comparison.second), one_line(comparison.metric),
      count_text(comparison.wins + comparison.ties + comparison.losses, "instance"),
      comparison.wins, comparison.ties, comparison.losses, comparison.effect_size,
      comparison.statistic, comparison.p_value, comparison.sign_p_value);
  for (const std::string& note : comparison.notes) text += one_line(note) + '\n';
  return text;
}

std::string comparison_json(const Comparison& comparison) {
  std::vector<std::string> notes = comparison.warnings;
  notes.insert(notes.end(), comparison.notes.begin(), comparison.notes.end());
  return JsonObject{{"a", comparison.first},
                    {"b", comparison.second},
                    {"metric", comparison.metric},
                    {"instances", comparison.wins + comparison.ties + comparison.losses},
                    {"left_out", comparison.left_out},
                    {"wins", comparison.wins},
                    {"ties", comparison.ties},
                    {"losses", comparison.losses},
                    {"effect_size", json_figure(comparison.effect_size)},
                    {"statistic", json_figure(comparison.statistic)},
                    {"p_value", json_figure(comparison.p_value)},
                    {"sign_p_value", json_figure(comparison.sign_p_value)},
                    {"better", comparison.better},
                    {"notes", notes}}
      .line();
}

}  // namespace fairgrid
