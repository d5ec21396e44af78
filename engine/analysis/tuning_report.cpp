#include "engine/analysis/tuning_report.hpp"

#include <fmt/format.h>

#include "algorithms/core/names.hpp"
#include "engine/analysis/figures.hpp"
#include "engine/analysis/statistics.hpp"
#include "io/job/tune/goal.hpp"
#include "io/job/tune/tuning.hpp"
#include "io/results/key_map.hpp"
#include "io/text/units.hpp"

namespace fairgrid {
namespace {

using Milestone = TuningState::Milestone;

std::string values_text(const Settings& values) {
  std::vector<std::string> words;
  for (const auto& [name, value] : values) words.push_back(name + '=' + to_text(value));
  return join(words, ", ");
}

ReportTable::Figure goal_figure(std::optional<double> value) {
  if (!value) return {};
  return {Estimate{*value}, fmt::format("{:.6g}", *value)};
}

ReportTable::Figure percent_figure(double part, double whole) {
  const double percent = 100 * part / whole;
  if (!std::isfinite(percent)) return {};
  return {Estimate{percent}, fmt::format("{:.3g}", percent + 0.0)};
}

ReportTable::Figure gap_to_leader(const TuningGoal& goal, const Milestone& lead) {
  if (!lead.goal || !lead.leaders_goal) return {};
  return percent_figure(goal.cost(*lead.goal) - goal.cost(*lead.leaders_goal),
                        std::abs(*lead.leaders_goal));
}

const char* baseline_name(const Tuning& tuning) {
  return tuning.defaults.empty() ? "the middle of the space" : "the defaults";
}

ReportTable leads_table(const Tuning& tuning, const TuningGoal& goal) {
  ReportTable table{fmt::format("Tuning {}: the best against the budget spent", tuning.entry.label),
                    {"runs spent"},
                    {{"", "solver time (s)"},
                     {"", "shared runs"},
                     {"", "mean " + tuning.goal},
                     {"", "the last leader's"},
                     {"", "gap (%)"}}};
  for (const Milestone& lead : tuning.state.leads) {
    table.rows.push_back({{std::to_string(lead.runs)},
                          {{Estimate{lead.seconds}, fmt::format("{:.2f}", lead.seconds)},
                           count_figure(lead.heats),
                           goal_figure(lead.goal),
                           goal_figure(lead.leaders_goal),
                           gap_to_leader(goal, lead)}});
  }
  table.notes.emplace_back(
      "Each row is a new leader, held against the last one on the training runs that they share.");
  if (tuning.state.unused_runs > 0) {
    table.notes.push_back(fmt::format(
        "{} decided nothing, having run ahead in vain or for an earlier form of the job.",
        count_text(tuning.state.unused_runs, "further run")));
  }
  return table;
}

ReportTable ablation_table(const Tuning& tuning, const TuningGoal& goal) {
  const std::vector<Milestone>& steps = tuning.state.ablation;
  ReportTable table{fmt::format("Tuning {}: ablation, from {} to the winner", tuning.entry.label,
                                baseline_name(tuning)),
                    {"change"},
                    {{"", "mean " + tuning.goal}, {"", "share of the gain (%)"}}};
  const auto gain = [&](const Milestone& from, const Milestone& to) {
    return goal.cost(from.goal.value_or(missing)) - goal.cost(to.goal.value_or(missing));
  };
  const double whole = gain(steps.front(), steps.back());
  table.rows.push_back({{"none"}, {goal_figure(steps[0].goal), {}}});
  for (std::size_t step = 1; step < steps.size(); ++step) {
    table.rows.push_back(
        {{steps[step].parameters},
         {goal_figure(steps[step].goal),
          percent_figure(gain(steps[step - 1], steps[step]), whole > 0 ? whole : missing)}});
  }
  table.notes.push_back(
      fmt::format("Each row adds to the changes above it, and is the mean of the same {} on "
                  "training instances. "
                  "A dash stands for a run with no answer, or for no gain at all.",
                  count_text(steps[0].heats, "run")));
  return table;
}

/// By instance, the mean goal over the repeats; NaN if one has none.
class MeansByInstance {
 public:
  void add(const std::string& instance, double value) {
    sums_[instance].first += value;
    ++sums_[instance].second;
  }
  [[nodiscard]] std::map<std::string, double> means() const {
    std::map<std::string, double> means;
    for (const auto& [instance, sum] : sums_) means[instance] = sum.first / sum.second;
    return means;
  }

 private:
  std::map<std::string, std::pair<double, int>> sums_;
};

std::map<std::string, double> winners_means(const ResultsFile& file, const Tuning& tuning,
                                            const TuningGoal& goal) {
  const Plan plan(file.job());
  KeyMap instance_of;
  plan.for_each_task([&](Task task) {
    if (plan.entry(task).label == tuning.entry.label)
      instance_of.set(plan.run_key(task), plan.instance_key(task));
  });
  MeansByInstance winner;
  file.for_each_outcome(ResultsFile::Rows::current, Detail::traces, [&](const Outcome& row) {
    if (const Key instance = instance_of.get(row.run); instance != 0)
      winner.add(hex_text(instance), goal.value_of(row));
  });
  return winner.means();
}

std::map<std::string, double> defaults_means(const ResultsFile& file, const Tuning& tuning) {
  const std::string parameters = values_json(tuning.state.defaults);
  std::map<std::pair<std::string, std::int64_t>, double> latest;
  for (const Trial& trial : file.trials()) {
    if (trial.algorithm == tuning.entry.label && trial.purpose == "test" &&
        trial.parameters == parameters && trial.conditions == hex_text(tuning.state.conditions))
      latest[{trial.instance, trial.seed}] = trial.goal;
  }
  MeansByInstance defaults;
  for (const auto& [run, value] : latest) defaults.add(run.first, value);
  return defaults.means();
}

void add_test(const ResultsFile& file, const Tuning& tuning, const TuningGoal& goal,
              Document& report) {
  const std::map<std::string, double> defaults = defaults_means(file, tuning);
  std::array<std::vector<double>, 2> answered;
  std::array<std::int64_t, 2> wins{};
  std::array<std::int64_t, 2> misses{};
  std::int64_t instances = 0;
  for (const auto& [instance, own] : winners_means(file, tuning, goal)) {
    if (!defaults.contains(instance)) continue;
    const std::array values{own, defaults.at(instance)};
    const auto cost = [&](int side) {
      return std::isnan(values[side]) ? INFINITY : goal.cost(values[side]);
    };
    ++instances;
    for (const int side : {0, 1}) {
      misses[side] += std::isnan(values[side]) ? 1 : 0;
      wins[side] += cost(side) < cost(1 - side) && !same_figure(values[0], values[1]) ? 1 : 0;
      if (!std::isnan(values[0] + values[1])) answered[side].push_back(values[side]);
    }
  }
  if (instances == 0) return;
  ReportTable table{fmt::format("Tuning {}: the winner against {} on the test instances",
                                tuning.entry.label, baseline_name(tuning)),
                    {"setting"},
                    {{"", "mean " + tuning.goal}, {"", "better on"}, {"", "no answer on"}}};
  for (const int side : {0, 1}) {
    const std::optional<Estimate> mean = summarise("mean", answered[side]);
    table.rows.push_back({{side == 0 ? "the winner" : baseline_name(tuning)},
                          {goal_figure(mean ? std::optional(mean->value) : std::nullopt),
                           count_figure(wins[side]), count_figure(misses[side])}});
  }
  table.notes.push_back(
      fmt::format("The means are over the instances that both answered. The second row has {}.",
                  values_text(tuning.state.defaults)));
  report.tables.push_back(std::move(table));
  const double p_value = sign_test(wins[0], wins[1]);
  report.findings.push_back(fmt::format(
      "On {}, the tuned {} beats {} on {} and loses on {}{} (sign test, p = {:.2g}).",
      count_text(instances, "test instance"), tuning.entry.label, baseline_name(tuning), wins[0],
      wins[1], p_value < significance ? "" : ", which may be chance", p_value));
}

}  // namespace

std::string tuning_sentence(const Tuning& tuning) {
  const TuningState& state = tuning.state;
  const std::string& label = tuning.entry.label;
  if (!state.failure.empty()) return fmt::format("Tuning {} failed: {}", label, state.failure);
  const std::string budget = tuning.budget_seconds ? duration_text(*tuning.budget_seconds)
                                                   : count_text(tuning.budget_runs, "run");
  const std::string spent =
      tuning.budget_seconds ? duration_text(state.seconds) : count_text(state.runs);
  const std::string start =
      fmt::format("Tuning {} for {}: {} of {} spent", label, tuning.goal, spent, budget);
  if (state.leader.empty()) return start + '.';
  const char* kind = state.leader == state.defaults ? ", as at the start" : "";
  return fmt::format("{}; the {} has {}{}.", start, state.is_finished ? "winner" : "leader",
                     values_text(state.leader), kind);
}

void add_tunings(const ResultsFile& file, Document& report) {
  for (const Tuning& tuning : file.job().tunings) {
    (tuning.state.has_winner() ? report.findings : report.warnings)
        .push_back(tuning_sentence(tuning));
    if (tuning.state.leads.empty() || !tuning.state.failure.empty()) continue;
    const TuningGoal goal(file.job(), tuning);
    report.tables.push_back(leads_table(tuning, goal));
    if (!tuning.state.has_winner()) continue;
    add_test(file, tuning, goal, report);
    if (!tuning.state.ablation.empty()) report.tables.push_back(ablation_table(tuning, goal));
  }
}

std::vector<Chart> tuning_charts(const Job& job) {
  Chart chart{.name = "tuning",
              .title = "Tuning: the best against the budget spent",
              .caption = "Each leader's gap to the last one, on the training runs that they share.",
              .shape = Chart::Shape::steps,
              .x = {"runs spent"},
              .y = {"gap to the last leader (%)"}};
  for (const Tuning& tuning : job.tunings) {
    const TuningGoal goal(job, tuning);
    Points points;
    for (const Milestone& lead : tuning.state.leads) {
      if (const auto gap = gap_to_leader(goal, lead).estimate)
        points.emplace_back(lead.runs, gap->value);
    }
    if (points.size() < 2) continue;
    points.emplace_back(tuning.state.runs, points.back().second);
    chart.add({tuning.entry.label, chart.series.size(), std::move(points)});
  }
  chart.x.include(0);
  // Or the first and the last leader would lie on the frame.
  const double margin = (chart.y.high - chart.y.low) / 20;
  chart.y.include(chart.y.low - margin);
  chart.y.include(chart.y.high + margin);
  return chart.series.empty() ? std::vector<Chart>() : std::vector{std::move(chart)};
}

}  // namespace fairgrid
