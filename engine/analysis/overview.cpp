// The two tables with a row for each algorithm.
#include <fmt/format.h>

#include <algorithm>

#include "engine/analysis/captions.hpp"
#include "engine/analysis/tables.hpp"
#include "io/text/units.hpp"

namespace fairgrid {
namespace {

using Figure = ReportTable::Figure;
class Overview {
 public:
  Overview(const Dataset& data, const Contest& contest, std::vector<std::string> labels,
           TimeStyle style, bool virtual_best)
      : data_(data), labels_(std::move(labels)), is_for_people_(style == TimeStyle::with_units) {
    for (const Contest::Place& place : contest.places()) entries_.push_back(place.entry);
    for (const std::size_t entry : data.entries_labelled(labels_)) {
      if (std::ranges::count(entries_, entry) == 0) entries_.push_back(entry);
    }
    for (const std::size_t entry : entries_)
      table_.rows.push_back({{data.job().entries[entry].label}});
    if (virtual_best) table_.rows.push_back({{virtual_best_label}});
    table_.total_rows = virtual_best ? 1 : 0;
  }

  ReportTable build() && {
    const Job& job = data_.job();
    table_.title = job.is_decision ? "Overview: counts of runs, and means over the shared instances"
                                   : "Overview: means over the shared instances";
    if (const std::string seeds = seeds_text(job, entries_); !seeds.empty())
      table_.title += ", each by the mean over its " + seeds;
    if (job.is_decision) add_figures("solved", "solved");
    add_counts();
    if (!job.is_decision) add_objectives();
    if (job.is_decision && job.limits.time_limit())
      add_figures("par2", is_for_people_ ? "PAR2" : "PAR2 s");
    add_figures("time", is_for_people_ ? "CPU time" : "CPU s");
    notes_.append_to(table_.notes);
    return std::move(table_);
  }

 private:
  /// Scripts find the same columns in every study.
  [[nodiscard]] bool is_of_heuristics() const {
    return is_for_people_ && !data_.job().is_decision && !data_.has_proofs();
  }

  void add_counts() {
    add_count("runs", true, [](std::size_t /*run*/) { return true; });
    for (const Conclusion verdict :
         {Conclusion::yes, Conclusion::no, Conclusion::infeasible, Conclusion::skipped}) {
      add_count(std::string(conclusion_name(verdict)),
                data_.job().is_decision && verdict <= Conclusion::no,
                [&](std::size_t run) { return data_.conclusion(run) == verdict; });
    }
    const std::vector<double>& objectives = data_.column("objective");
    const bool forgives = is_of_heuristics();
    add_count(forgives ? "no answer" : "timeouts", !forgives, [&](std::size_t run) {
      return data_.status(run) == Status::timeout && (!forgives || std::isnan(objectives[run]));
    });
    add_count("failed", true, [&](std::size_t run) { return is_failure(*data_.status(run)); });
    if (data_.has_disproved_runs() && (is_for_people_ || data_.job().is_decision))
      add_count("wrong", true, [&](std::size_t run) { return data_.figures(run).is_disproved; });
  }

  void add_count(const std::string& heading, bool shows_zeros,
                 const std::function<bool(std::size_t)>& holds) {
    std::vector<std::int64_t> counts(entries_.size());
    for (std::size_t instance = 0; instance < data_.instances(); ++instance) {
      for (std::size_t row = 0; row < counts.size(); ++row) {
        for (auto [run, end] = data_.runs(instance, entries_[row]); run < end; ++run)
          counts[row] += data_.status(run) && holds(run) ? 1 : 0;
      }
    }
    if (!shows_zeros && std::ranges::max(counts) == 0) return;
    const std::vector<Figure*> figures = add_column(heading);
    for (std::size_t row = 0; row < counts.size(); ++row) *figures[row] = count_figure(counts[row]);
  }

  void add_objectives() {
    add_figures("objective", "objective");
    add_figures("gap", "gap to best %", 3);
    add_figures("bound-gap", "gap to bound %", 3);
    if (!data_.job().best_known.empty()) add_figures("known-gap", "gap to known %", 3);
    add_figures("best", "best %", 1);
    if (!is_of_heuristics()) add_figures("proven", "proven %", 1);
  }

  std::vector<Figure*> add_column(const std::string& heading) {
    table_.columns.push_back({"", heading});
    std::vector<Figure*> figures;
    figures.reserve(table_.rows.size());
    for (ReportTable::Row& row : table_.rows) figures.push_back(&row.figures.emplace_back());
    return figures;
  }

  void add_figures(const std::string& metric, const std::string& heading, int digits = -1) {
    const Scores scores = score(data_, {.metric = metric, .algorithms = labels_});
    if (scores.entries.empty()) return;
    const std::string statistic = statistic_of({}, scores.metric);
    const std::vector<Figure*> figures = add_column(heading);
    std::vector<Figure*> rivals;
    for (const std::size_t entry : scores.entries) {
      Figure* figure = figures[std::ranges::find(entries_, entry) - entries_.begin()];
      figure->estimate = summarise(statistic, scores.shared(rivals.size()));
      rivals.push_back(figure);
    }
    if (table_.total_rows > 0) {
      std::vector<double> best;
      for (std::size_t index = 0; index < scores.instances.size(); ++index) {
        if (scores.is_shared(index)) best.push_back(scores.virtual_best(index));
      }
      figures.back()->estimate = summarise(statistic, best);
    }
    is_for_people_&& scores.metric.is_in_seconds() ? write_times(figures)
                                                   : write_figures(figures, digits);
    mark_best(rivals, scores, scores.instances, data_.order());
    notes_.add(heading, scores.notes);
  }

  const Dataset& data_;
  std::vector<std::string> labels_;
  bool is_for_people_;
  std::vector<std::size_t> entries_;
  ReportTable table_{.key_names = {"algorithm"}};
  ColumnNotes notes_;
};

}  // namespace

ReportTable overview_table(const Dataset& data, const Contest& contest,
                           const std::vector<std::string>& labels, TimeStyle style,
                           bool virtual_best) {
  return Overview(data, contest, labels, style, virtual_best).build();
}

std::optional<ReportTable> ranking_table(const Job& job, const Contest& contest) {
  const std::size_t count = contest.places().size();
  if (count < 3 || contest.instances().size() < 2) return std::nullopt;

  const FriedmanTest test = contest.friedman_test();
  const auto p_text = [](double p_value) {
    return p_value < 1e-300 ? "< 1e-300" : fmt::format("{:.3g}", p_value);
  };
  ReportTable table{fmt::format("Ranks by {}: Friedman's test, with Holm's correction",
                                job.is_decision ? "what is solved" : "objective"),
                    {"algorithm"},
                    {{"", "mean rank"}, {"", "p against the first"}}};
  for (std::size_t place = 0; place < count; ++place) {
    const double rank = contest.mean_rank(place);
    const double p_value = test.adjusted_p_values[place];
    table.rows.push_back(
        {{contest.label(place)},
         {{Estimate{rank}, fmt::format("{:.3f}", rank), rank == contest.mean_rank(0)},
          {Estimate{p_value}, p_text(p_value)}}});
  }
  table.rows[0].figures[1] = {};
  table.notes.push_back(fmt::format(
      "Friedman's chi-squared is {:.6g} on {} degrees of freedom over {}; p: {}.", test.statistic,
      count - 1, count_text(std::ssize(contest.instances()), "instance"), p_text(test.p_value)));
  const bool has_seeds =
      std::ranges::any_of(job.entries, [](const Entry& one) { return one.repeats > 1; });
  table.caption = fmt::format("The mean over the instances{}.",
                              has_seeds ? ", each ranked by the mean over its seeds" : "");
  table.notes.push_back(table.caption);
  table.notes.emplace_back(
      "A run with no answer ranks behind those with one, and a failed or disproved run last. The "
      "correction is for all pairs.");
  return table;
}

}  // namespace fairgrid
