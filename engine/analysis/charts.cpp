#include "engine/analysis/charts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "algorithms/core/names.hpp"
#include "engine/analysis/scores.hpp"
#include "engine/analysis/statistics.hpp"
#include "engine/analysis/tuning_report.hpp"
#include "io/text/units.hpp"

namespace fairgrid {
namespace {

constexpr std::size_t most_series = 10;
constexpr std::size_t most_steps = 200;
constexpr std::size_t most_dots = 2000;

/// The percentage of `total` at or below each value, carried on to `end`.
Points cumulative(std::vector<double> values, std::size_t total, double end) {
  std::ranges::sort(values);
  Points points;
  const std::size_t stride = values.size() / most_steps + 1;
  for (std::size_t first = 0; first < values.size(); first += stride) {
    const double value = values[first == 0 ? 0 : std::min(first + stride, values.size()) - 1];
    const auto reached = std::ranges::upper_bound(values, value) - values.begin();
    if (points.empty() || points.back().first < value)
      points.emplace_back(value, 100.0 * reached / total);
  }
  if (!values.empty())
    points.emplace_back(std::max(end, values.back()), 100.0 * values.size() / total);
  return points;
}

/// How many times worse a value is than the best. Against a negative best, it is 1 plus the gap.
double factor_from(double best, double value, Better better) {
  if (best < 0) return 1 + std::abs((value - best) / best);
  if (value <= 0) return INFINITY;
  return better == Better::lower ? value / best : best / value;
}

class ChartMaker {
 public:
  // Trouble must show as a curve that stays low, so only runs not yet done leave an instance out.
  ChartMaker(const Dataset& data, const std::vector<std::string>& labels)
      : data_(data), contest_(data, labels), begun_(contest_.instances()) {
    for (const Contest::Place& place : contest_.places()) {
      if (shown_.size() < most_series) shown_.push_back(place.entry);
    }
    std::ranges::sort(shown_);
    for (const std::size_t entry : shown_) labels_.push_back(label_of(entry));
  }

  std::vector<Chart> all(const std::vector<std::string>& pair) {
    if (shown_.empty()) return {};
    const Scores times = scores("time");
    keep("gap-time", "Gap against time",
         "The median over the runs, in a band between the quartiles. A curve starts once most runs "
         "have a solution. Lower is better.",
         gap_curves(data_, begun_, shown_));
    const Scores objectives = scores("objective");
    keep("ranks", "Mean ranks by objective",
         "After Demšar. Lower is better. A bar joins algorithms that Nemenyi's test cannot tell "
         "apart at 5%.",
         rank_diagram(contest_, shown_));
    objective_profile(objectives);
    const std::size_t charts_of_quality = charts_.size();
    proof_charts(times);
    Scores gaps = scores("bound-gap");
    if (gaps.entries.empty()) gaps = scores("gap");
    gap_boxes(gaps, gaps.metric.heading());
    time_against_size(times);
    scatter(pair.empty() ? two_best() : pair);
    // Where all find the same solutions, only proofs and times tell them apart.
    if (std::ranges::none_of(scores("gap").values, [](double gap) { return gap > 0; }))
      std::ranges::rotate(charts_, charts_.begin() + charts_of_quality);
    std::ranges::stable_partition(charts_, [](const Chart& chart) { return chart.name != "gaps"; });
    return std::move(charts_);
  }

 private:
  [[nodiscard]] Scores scores(const std::string& metric) const {
    return score(data_, {.metric = metric, .algorithms = labels_});
  }

  [[nodiscard]] const std::string& label_of(std::size_t entry) const {
    return data_.job().entries[entry].label;
  }
  [[nodiscard]] Chart::Series series_of(std::size_t entry, Points points) const {
    const std::size_t colour = std::ranges::find(shown_, entry) - shown_.begin();
    return {label_of(entry), colour, std::move(points)};
  }

  void keep(std::string name, std::string title, std::string caption, Chart chart) {
    if (chart.series.empty() && chart.boxes.empty()) return;
    chart.name = std::move(name);
    chart.title = std::move(title);
    chart.caption = std::move(caption);
    if (shown_.size() < contest_.places().size())
      chart.caption += fmt::format(" Only the best {} algorithms are drawn.", most_series);
    charts_.push_back(std::move(chart));
  }

  /// `values` has each algorithm's figures on the instances where it has one.
  [[nodiscard]] Chart step_chart(ChartAxis x, const Scores& scores,
                                 const std::vector<std::vector<double>>& values) const {
    Chart chart{
        .shape = Chart::Shape::steps, .x = std::move(x), .y = {"instances (%)", false, 0, 102}};
    for (const auto& series : values) {
      for (const double value : series) chart.x.include(value);
    }
    chart.x.high *= chart.x.logarithmic ? 1.2 : 1;
    for (std::size_t column = 0; column < values.size(); ++column) {
      chart.add(series_of(scores.entries[column],
                          cumulative(values[column], begun_.size(), chart.x.high)));
    }
    return chart;
  }

  void objective_profile(const Scores& objectives) {
    std::vector<std::vector<double>> ratios(objectives.entries.size());
    std::vector<double> above_one;
    for (const std::size_t instance : begun_) {
      const bool lower = objectives.metric.better == Better::lower;
      double best = missing;
      for (const double value : objectives.row(instance))
        best = lower ? std::fmin(best, value) : std::fmax(best, value);
      for (std::size_t column = 0; column < ratios.size(); ++column) {
        const double value = objectives.row(instance)[column];
        if (data_.standing(instance, objectives.entries[column])->failed > 0) continue;
        const double ratio = data_.order().ties(value, best)
                                 ? 1
                                 : factor_from(best, value, objectives.metric.better);
        if (std::isfinite(ratio)) ratios[column].push_back(ratio);
        if (std::isfinite(ratio) && ratio > 1) above_one.push_back(ratio);
      }
    }
    std::ranges::sort(above_one);
    const double end =
        above_one.empty() ? 1.01 : 1 + 1.1 * std::max(quantile(above_one, 0.9) - 1, 1e-5);
    Chart chart =
        step_chart({"objective within this factor of the best", false, 1, end}, objectives, ratios);
    chart.x.high = end;
    keep("profile", "Performance profile of the objective",
         "After Dolan and Moré. Higher is better. The axis ends before the worst tenth of the "
         "gaps.",
         chart);
  }

  void proof_charts(const Scores& times) {
    const Scores proofs = scores("proven");
    std::vector<std::vector<double>> seconds(times.entries.size());
    std::vector<std::vector<double>> ratios(times.entries.size());
    for (const std::size_t instance : begun_) {
      std::vector<std::size_t> provers;
      double fastest = INFINITY;
      for (std::size_t column = 0; column < times.entries.size(); ++column) {
        const auto place =
            std::ranges::find(proofs.entries, times.entries[column]) - proofs.entries.begin();
        if (proofs.row(instance)[place] != 100) continue;
        provers.push_back(column);
        fastest = std::min(fastest, seconds[column].emplace_back(
                                        std::max(times.row(instance)[column], least_seconds)));
      }
      for (const std::size_t column : provers)
        ratios[column].push_back(seconds[column].back() / fastest);
    }
    const std::string caption =
        "An instance counts once every repeat has proven it optimal. Higher is better.";
    keep("proven", "Instances proven against time", caption,
         step_chart(time_axis("CPU time"), times, seconds));
    if (std::ranges::count_if(ratios, [](const auto& own) { return !own.empty(); }) < 2) return;
    keep("time-profile", "Performance profile of the time to a proof",
         "After Dolan and Moré. " + caption,
         step_chart({"time within this factor of the fastest", true}, times, ratios));
  }

  static std::string with_notes(const std::string& caption, const Scores& scores) {
    return fmt::format("{} {}", caption, join(scores.notes, " "));
  }

  void gap_boxes(const Scores& gaps, const std::string& words) {
    Chart chart{.shape = Chart::Shape::boxes, .y = {words, false, 0}};
    for (std::size_t column = 0; column < gaps.entries.size(); ++column) {
      std::vector<double> values = gaps.shared(column);
      if (values.empty()) return;
      std::ranges::sort(values);
      Chart::Box box{label_of(gaps.entries[column]), {0.05, 0.25, 0.5, 0.75, 0.95}};
      for (double& share : box.percentiles) share = quantile(values, share);
      chart.y.include(1.05 * box.percentiles.back());
      chart.boxes.push_back(std::move(box));
    }
    chart.y.low -= std::max(chart.y.high, 1e-9) / 40;
    if (chart.y.high == 0) chart.y = {words, false, -0.025, 1};
    keep("gaps", "Distribution of the gaps",
         with_notes("Boxes span the quartiles around the median, and whiskers the 5th to the 95th "
                    "percentile.",
                    gaps),
         chart);
  }

  void time_against_size(const Scores& times) {
    if (data_.job().grid.empty()) return;
    const auto& grid = data_.job().grid;
    const std::string size =
        std::ranges::count(grid, "n", &GridColumn::name) > 0 ? "n" : grid[0].name;
    std::map<double, std::vector<std::size_t>> members;
    for (std::size_t instance = 0; instance < data_.instances(); ++instance) {
      const double value = std::atof(data_.key_text(instance, size).c_str());
      if (times.is_shared(instance) && value > 0) members[value].push_back(instance);
    }
    Chart chart{.x = {"size " + size, true}, .y = time_axis("mean CPU time")};
    for (std::size_t column = 0; column < times.entries.size(); ++column) {
      Points points;
      std::size_t seen = 0;
      for (const auto& [value, instances] : members) {
        if (seen++ % (members.size() / most_steps + 1) != 0) continue;
        double sum = 0;
        for (const std::size_t instance : instances) sum += times.row(instance)[column];
        points.emplace_back(value, std::max(sum / instances.size(), least_seconds));
      }
      chart.add(series_of(times.entries[column], points));
    }
    chart.x = {chart.x.label, true, chart.x.low / 1.2, chart.x.high * 1.2};
    chart.y.low /= 2;
    chart.y.high *= 2;
    std::vector<double> sizes;
    sizes.reserve(members.size());
    for (const auto& [value, instances] : members) {
      if (sizes.empty() || value > 1.5 * sizes.back()) sizes.push_back(value);
    }
    if (sizes.size() <= 8) chart.x.ticks = sizes;
    keep("time", "Time against size", with_notes("Both axes are logarithmic.", times), chart);
  }

  [[nodiscard]] std::vector<std::string> two_best() const {
    std::vector<std::string> labels = contest_.ranking();
    labels.resize(labels.size() < 2 ? 0 : 2);
    return labels;
  }

  void scatter(const std::vector<std::string>& pair) {
    if (pair.empty()) return;
    TableSpec spec{.metric = "bound-gap", .algorithms = pair};
    Scores figures = score(data_, spec);
    const auto has_gaps = [&](std::size_t column) {
      return std::ranges::any_of(figures.shared(column), [](double gap) { return gap > 0; });
    };
    if (figures.entries.size() < 2 || !(has_gaps(0) || has_gaps(1))) {
      spec.metric = figures.entries.size() == 2 ? "time" : "objective";
      figures = score(data_, spec);
    }
    if (figures.entries.size() < 2) return;
    const std::vector<double> across = figures.shared(0);
    const std::vector<double> up = figures.shared(1);
    const bool timed = spec.metric == "time";
    const std::size_t stride = across.size() / most_dots + 1;
    Points points;
    for (std::size_t index = 0; index < across.size(); index += stride) {
      points.emplace_back(across[index] + (timed ? least_seconds : 0),
                          up[index] + (timed ? least_seconds : 0));
    }
    const std::string words = timed ? ": CPU time" : ": " + figures.metric.heading();
    Chart chart{.shape = Chart::Shape::dots, .x = {pair[0] + words}, .y = {pair[1] + words}};
    chart.add({"instances", 0, points});
    if (points.empty()) return;
    const double low = std::min(chart.x.low, chart.y.low);
    const double high = std::max(chart.x.high, chart.y.high);
    for (ChartAxis* axis : {&chart.x, &chart.y}) {
      *axis =
          timed ? ChartAxis{axis->label, true, low / 1.5, high * 1.5}
                : ChartAxis{axis->label, false, low - (high - low) / 30, high + (high - low) / 30};
      axis->is_time = timed;
    }
    keep("scatter", pair[0] + " against " + pair[1],
         with_notes(fmt::format("A dot for each of {}{}; on the diagonal the two are equal.",
                                count_text(std::ssize(points), "instance"),
                                stride > 1 ? ", an even sample" : ""),
                    figures),
         chart);
  }

  const Dataset& data_;
  Contest contest_;
  const std::vector<std::size_t>& begun_;
  /// The entries that are drawn, in the job's order.
  std::vector<std::size_t> shown_;
  std::vector<std::string> labels_;
  std::vector<Chart> charts_;
};

}  // namespace

std::vector<Chart> make_charts(const Dataset& data, const std::vector<std::string>& scatter,
                               const std::vector<std::string>& labels) {
  std::vector<Chart> charts = ChartMaker(data, labels).all(scatter);
  std::ranges::move(tuning_charts(data.job()), std::back_inserter(charts));
  return charts;
}

}  // namespace fairgrid
