#include "engine/analysis/charts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "algorithms/core/names.hpp"
#include "engine/analysis/captions.hpp"
#include "engine/analysis/scores.hpp"
#include "engine/analysis/statistics.hpp"
#include "engine/analysis/tuning_report.hpp"
#include "io/text/units.hpp"

namespace fairgrid {
namespace {

constexpr std::size_t most_steps = 200;

/// The weight of all that lie at or below each value, carried on to `end`.
Points cumulative(std::vector<double> values, double weight, double end) {
  std::ranges::sort(values);
  Points points;
  const std::size_t stride = values.size() / most_steps + 1;
  for (std::size_t first = 0; first < values.size(); first += stride) {
    const double value = values[first == 0 ? 0 : std::min(first + stride, values.size()) - 1];
    const auto reached = std::ranges::upper_bound(values, value) - values.begin();
    if (points.empty() || points.back().first < value) points.emplace_back(value, weight * reached);
  }
  if (!values.empty()) points.emplace_back(std::max(end, values.back()), weight * values.size());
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
  }

  std::vector<Chart> all(const std::vector<std::string>& pair, const std::string& parameter) {
    if (begun_.empty()) return {};
    const Scores times = scores("time");
    if (!is_decision_) quality_charts();
    const std::size_t charts_of_quality = charts_.size();
    cactus();
    time_profile(times);
    if (!is_decision_) gap_boxes();
    if (!is_decision_) time_against_size(times);
    if (const std::vector<std::string> two = pair.empty() ? two_best() : pair; !two.empty())
      keep_whole("scatter", scatter_chart(data_, contest_, two));
    keep_whole("versus", parameter_chart(data_, contest_, parameter));
    if (is_decision_) time_against_size(times);
    // Where all find the same solutions, only proofs and times tell them apart.
    if (std::ranges::none_of(scores("gap").values, [](double gap) { return gap > 0; }))
      std::ranges::rotate(charts_, charts_.begin() + charts_of_quality);
    std::ranges::stable_partition(charts_, [](const Chart& chart) { return chart.name != "gaps"; });
    return std::move(charts_);
  }

 private:
  /// Among all the contest's algorithms, as in a table of them, and then cut to those shown.
  [[nodiscard]] Scores scores(const std::string& metric) const {
    const Scores all = score(data_, {.metric = metric, .algorithms = contest_.ranking()});
    Scores cut{.instances = all.instances,
               .omissions = all.omissions,
               .metric = all.metric,
               .notes = all.notes};
    std::vector<std::size_t> columns;
    for (const std::size_t entry : shown_) {
      const auto found = std::ranges::find(all.entries, entry);
      if (found == all.entries.end()) continue;
      cut.entries.push_back(entry);
      columns.push_back(found - all.entries.begin());
    }
    for (std::size_t index = 0; index < all.instances.size(); ++index) {
      for (const std::size_t column : columns) cut.values.push_back(all.row(index)[column]);
    }
    return cut;
  }

  void quality_charts() {
    keep("gap-time", "Gap against time",
         fmt::format("The median over all runs, {}in a band between the quartiles. A curve starts "
                     "once most runs have a solution. Lower is better.",
                     shown_.size() > 3 ? "for the best three " : ""),
         gap_curves(data_, contest_, shown_));
    keep("ranks", "Mean ranks by objective",
         "After Demšar. Lower is better. A bar joins algorithms that Nemenyi's test cannot tell "
         "apart at 5%." +
             over_seeds_,
         rank_diagram(contest_, shown_));
    objective_profile(score(data_, {.algorithms = contest_.ranking()}));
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

  /// For a chart that brings its own words, and chooses its own algorithms.
  void keep_whole(std::string name, Chart chart) {
    if (chart.series.empty()) return;
    chart.name = std::move(name);
    chart.caption += over_seeds_;
    charts_.push_back(std::move(chart));
  }

  using ByEntry = std::map<std::size_t, std::vector<double>>;

  /// `values` are each algorithm's figures where it has one, and `weight(entry)` the step of each.
  [[nodiscard]] Chart step_chart(ChartAxis x, const ByEntry& values, double end,
                                 const std::function<double(std::size_t)>& weight) const {
    Chart chart{
        .shape = Chart::Shape::steps, .x = std::move(x), .y = {"instances (%)", false, 0, 102}};
    for (const std::size_t entry : shown_) {
      if (!values.contains(entry)) continue;
      for (const double value : values.at(entry)) chart.x.include(value);
    }
    chart.x.high = std::min(end, chart.x.high * (chart.x.logarithmic ? 1.2 : 1));
    for (const std::size_t entry : shown_) {
      if (values.contains(entry))
        chart.add(series_of(entry, cumulative(values.at(entry), weight(entry), chart.x.high)));
    }
    return chart;
  }

  [[nodiscard]] Chart profile(ChartAxis x, const ByEntry& ratios) const {
    return step_chart(std::move(x), ratios, INFINITY,
                      [&](std::size_t /*entry*/) { return 100.0 / begun_.size(); });
  }

  void objective_profile(const Scores& objectives) {
    ByEntry ratios;
    std::vector<double> above_one;
    for (const std::size_t instance : begun_) {
      const bool lower = objectives.metric.better == Better::lower;
      double best = missing;
      for (const double value : objectives.row(instance))
        best = lower ? std::fmin(best, value) : std::fmax(best, value);
      for (std::size_t column = 0; column < objectives.entries.size(); ++column) {
        const std::size_t entry = objectives.entries[column];
        const double value = objectives.row(instance)[column];
        const Standing standing = *data_.standing(instance, entry);
        if (standing.answered() < standing.runs || std::ranges::count(shown_, entry) == 0) continue;
        const double ratio = data_.order().ties(value, best)
                                 ? 1
                                 : factor_from(best, value, objectives.metric.better);
        if (std::isfinite(ratio)) ratios[entry].push_back(ratio);
        if (std::isfinite(ratio) && ratio > 1) above_one.push_back(ratio);
      }
    }
    std::ranges::sort(above_one);
    const double end =
        above_one.empty() ? 1.01 : 1 + 1.1 * std::max(quantile(above_one, 0.9) - 1, 1e-5);
    Chart chart = profile({"objective within this factor of the best", false, 1, end}, ratios);
    chart.x.high = end;
    keep("profile", "Performance profile of the objective",
         "After Dolan and Moré. Higher is better. The axis ends before the worst tenth of the "
         "gaps." +
             over_seeds_,
         chart);
  }

  /// A decision problem's is on the clock of its limit, as its PAR is.
  void cactus() {
    const Limits& limits = data_.job().limits;
    const bool is_wall = is_decision_ && limits.seconds && !limits.cpu_seconds;
    const double limit = is_wall ? *limits.seconds : cpu_time_given(limits);
    const std::vector<double>& times = data_.column(is_wall ? "wall_seconds" : "cpu_seconds");
    ByEntry seconds;
    for (const std::size_t instance : begun_) {
      for (const std::size_t entry : shown_) {
        for (auto [run, end] = data_.runs(instance, entry); run < end; ++run) {
          if (data_.figures(run).optimal)
            seconds[entry].push_back(std::min(std::max(times[run], least_seconds), limit));
        }
      }
    }
    const auto instances = static_cast<double>(begun_.size());
    Chart chart = step_chart(
        time_axis(is_wall ? "wall time" : "CPU time"), seconds, limit, [&](std::size_t entry) {
          return (is_decision_ ? 1 : 100 / instances) / data_.job().entries[entry].repeats;
        });
    chart.x.low = std::min(chart.x.low, chart.x.high / 2);
    if (is_decision_) chart.y = {"instances solved", false, 0, 1.02 * instances};
    keep(is_decision_ ? "cactus" : "proven",
         is_decision_ ? "Instances solved against time" : "Instances proven against time",
         std::string("Higher is better.") +
             (over_seeds_.empty() ? "" : " An instance counts by the share of its seeds."),
         chart);
  }

  void time_profile(const Scores& times) {
    ByEntry ratios;
    for (const std::size_t instance : begun_) {
      std::map<std::size_t, double> seconds;
      double fastest = INFINITY;
      for (std::size_t column = 0; column < times.entries.size(); ++column) {
        const Standing standing = *data_.standing(instance, times.entries[column]);
        if (standing.proven < standing.runs) continue;
        fastest = std::min(fastest, seconds[times.entries[column]] =
                                        std::max(times.row(instance)[column], least_seconds));
      }
      for (const auto& [entry, own] : seconds) ratios[entry].push_back(own / fastest);
    }
    if (ratios.size() < 2) return;
    Chart chart = profile({"time within this factor of the fastest", true}, ratios);
    chart.x.low = 1;
    if (chart.x.high < 20) chart.x.ticks = {1, 1.2, 1.5, 2, 3, 5, 10};
    if (chart.x.high > 4 && chart.x.high < 20) chart.x.ticks = {1, 2, 3, 5, 10};
    keep("time-profile",
         fmt::format("Performance profile of the time to a {}", is_decision_ ? "verdict" : "proof"),
         std::string("After Dolan and Moré. Higher is better.") +
             (over_seeds_.empty()
                  ? ""
                  : " An instance counts once every seed has solved it, by their mean time."),
         chart);
  }

  [[nodiscard]] std::string with_notes(const std::string& caption, const Scores& scores) const {
    return fmt::format("{}{} {}", caption, over_seeds_, join(scores.notes, " "));
  }

  void gap_boxes() {
    Scores gaps = scores("bound-gap");
    if (gaps.entries.empty()) gaps = scores("gap");
    const std::string words = gaps.metric.heading();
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
    if (members.size() < 2) return;
    const double limit = cpu_time_given(data_.job().limits);
    Chart chart{.x = {"size " + size, true}, .y = time_axis("mean CPU time")};
    for (std::size_t column = 0; column < times.entries.size(); ++column) {
      Points points;
      std::size_t seen = 0;
      for (const auto& [value, instances] : members) {
        if (seen++ % (members.size() / most_steps + 1) != 0) continue;
        double sum = 0;
        for (const std::size_t instance : instances) sum += times.row(instance)[column];
        points.emplace_back(value,
                            std::min(std::max(sum / instances.size(), least_seconds), limit));
      }
      chart.add(series_of(times.entries[column], points));
    }
    chart.x = {chart.x.label, true, chart.x.low / 1.2, chart.x.high * 1.2};
    chart.y.low /= 2;
    chart.y.high = std::min(2 * chart.y.high, limit);
    std::vector<double> sizes;
    sizes.reserve(members.size());
    for (const auto& [value, instances] : members) {
      if (sizes.empty() || value > 1.5 * sizes.back()) sizes.push_back(value);
    }
    if (sizes.size() <= 8) chart.x.ticks = sizes;
    keep("time", "Time against size",
         with_notes("The mean over the instances, on logarithmic axes.", times), chart);
  }

  [[nodiscard]] std::vector<std::string> two_best() const {
    std::vector<std::string> labels = contest_.ranking();
    labels.resize(labels.size() < 2 ? 0 : 2);
    return labels;
  }

  [[nodiscard]] std::string sentence_on_seeds() const {
    const std::string seeds = seeds_text(data_.job(), data_.entries_labelled(contest_.ranking()));
    return seeds.empty() ? "" : " Each instance counts by the mean over its " + seeds + '.';
  }

  const Dataset& data_;
  Contest contest_;
  const std::vector<std::size_t>& begun_;
  /// The entries that are drawn, in the job's order.
  std::vector<std::size_t> shown_;
  bool is_decision_ = data_.job().is_decision;
  std::string over_seeds_ = sentence_on_seeds();
  std::vector<Chart> charts_;
};

}  // namespace

double cpu_time_given(const Limits& limits) {
  return limits.cpu_seconds.value_or(limits.seconds.value_or(INFINITY) * limits.cores);
}

std::vector<Chart> make_charts(const Dataset& data, const std::vector<std::string>& scatter,
                               const std::vector<std::string>& labels,
                               const std::string& parameter) {
  std::vector<Chart> charts = ChartMaker(data, labels).all(scatter, parameter);
  std::ranges::move(tuning_charts(data.job()), std::back_inserter(charts));
  return charts;
}

}  // namespace fairgrid
