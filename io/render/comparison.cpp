#include "io/render/comparison.hpp"

#include <fmt/format.h>

#include "io/text/columns_of_text.hpp"
#include "io/text/escape.hpp"
#include "io/text/json_output.hpp"
#include "io/text/units.hpp"

namespace fairgrid {

namespace {

std::string instance_tests_text(const Comparison& comparison) {
  const auto median = [](std::optional<double> value) {
    return value ? fmt::format("{:.8g}", *value) : "-";
  };
  TextRows rows{{"instance", one_line(comparison.first), one_line(comparison.second), "A", "p",
                 "corrected", "better"}};
  for (const InstanceTest& test : comparison.per_instance) {
    rows.push_back({one_line(test.name), median(test.first_median), median(test.second_median),
                    fmt::format("{:.2f}", test.effect_size), fmt::format("{:.3g}", test.p_value),
                    fmt::format("{:.3g}", test.corrected_p_value),
                    test.winner.empty() ? "-" : one_line(test.winner)});
  }
  return "\nEach instance: the medians over the seeds, and Mann and Whitney's two-sided test.\n"
         "A is the chance that a seed of the first beats one of the second; Holm's correction is "
         "for all instances.\n\n" +
         aligned(rows, "lrrrrrl");
}

Json instance_test_json(const InstanceTest& test) {
  return JsonObject{{"instance", test.key},
                    {"name", test.name},
                    {"median_a", json_figure(test.first_median)},
                    {"median_b", json_figure(test.second_median)},
                    {"statistic", json_figure(test.statistic)},
                    {"effect_size", json_figure(test.effect_size)},
                    {"p_value", json_figure(test.p_value)},
                    {"corrected_p_value", json_figure(test.corrected_p_value)},
                    {"winner", test.winner.empty() ? Json() : Json(test.winner)}};
}

}  // namespace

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
  return comparison.per_instance.empty() ? text : text + instance_tests_text(comparison);
}

std::string comparison_json(const Comparison& comparison) {
  std::vector<std::string> notes = comparison.warnings;
  notes.insert(notes.end(), comparison.notes.begin(), comparison.notes.end());
  std::vector<Json> tests;
  tests.reserve(comparison.per_instance.size());
  for (const InstanceTest& test : comparison.per_instance)
    tests.push_back(instance_test_json(test));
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
                    {"notes", notes},
                    {"per_instance", tests}}
      .line();
}

}  // namespace fairgrid
