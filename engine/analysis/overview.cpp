// The two tables with a row for each algorithm.
#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "algorithms/core/names.hpp"
#include "engine/analysis/tables.hpp"
#include "io/text/units.hpp"

namespace fairgrid {
namespace {

using Figure = ReportTable::Figure;
/// The columns that each note is about.
using ColumnNotes = std::map<std::string, std::vector<std::string>>;

std::vector<Figure*> last_column(ReportTable& table) {
  std::vector<Figure*> figures;
  figures.reserve(table.rows.size());
  for (ReportTable::Row& row : table.rows) figures.push_back(&row.figures.back());
  return figures;
}

struct MeanColumn {
  const char* metric;
  const char* heading;
  int digits = -1;
  bool has_units = false;
};

/// A row beyond the algorithms' is the virtual best's.
void add_mean_column(const Dataset& data, const MeanColumn& mean, ReportTable& table,
                     ColumnNotes& headings_of) {
  const Scores scores = score(data, {.metric = mean.metric});
  if (scores.entries.empty()) return;
  table.columns.push_back({"", mean.heading});
  for (ReportTable::Row& row : table.rows) row.figures.emplace_back();
  for (std::size_t column = 0; column < scores.entries.size(); ++column) {
    table.rows[scores.entries[column]].figures.back().estimate =
        summarise("mean", scores.shared(column));
  }
  std::vector<Figure*> figures = last_column(table);
  if (figures.size() > data.job().entries.size()) {
    std::vector<double> best;
    for (std::size_t index = 0; index < scores.instances.size(); ++index) {
      if (scores.is_shared(index)) best.push_back(scores.virtual_best(index));
    }
    figures.back()->estimate = summarise("mean", best);
  }
  mean.has_units ? write_times(figures) : write_figures(figures, mean.digits);
  std::vector<Figure*> rivals;
  rivals.reserve(scores.entries.size());
  for (const std::size_t entry : scores.entries) rivals.push_back(figures[entry]);
  mark_best(rivals, scores, scores.instances, data.order());
  for (const std::string& note : scores.notes) headings_of[note].emplace_back(mean.heading);
}

}  // namespace

ReportTable overview_table(const Dataset& data, TimeStyle style, bool virtual_best) {
  ReportTable table{"Overview: means over the shared instances",
                    {"algorithm"},
                    {{"", "runs"}, {"", "timeouts"}, {"", "failed"}}};
  for (std::size_t entry = 0; entry < data.job().entries.size(); ++entry) {
    std::int64_t runs = 0;
    std::int64_t timeouts = 0;
    std::int64_t failures = 0;
    for (std::size_t instance = 0; instance < data.instances(); ++instance) {
      for (auto [run, end] = data.runs(instance, entry); run < end; ++run) {
        const std::optional<Status> status = data.status(run);
        runs += status ? 1 : 0;
        timeouts += status == Status::timeout ? 1 : 0;
        failures += status && is_failure(*status) ? 1 : 0;
      }
    }
    table.rows.push_back({{data.job().entries[entry].label},
                          {count_figure(runs), count_figure(timeouts), count_figure(failures)}});
  }
  const std::size_t counts = table.columns.size();
  if (virtual_best) table.rows.push_back({{virtual_best_label}, std::vector<Figure>(counts)});
  std::vector<MeanColumn> means{{"objective", "objective"},
                                {"gap", "gap to best %", 3},
                                {"bound-gap", "gap to bound %", 3},
                                {"best", "best %", 1},
                                {"proven", "proven %", 1},
                                style == TimeStyle::seconds
                                    ? MeanColumn{"time", "CPU s"}
                                    : MeanColumn{"time", "CPU time", -1, true}};
  if (!data.job().best_known.empty())
    means.insert(means.begin() + 3, {"known-gap", "gap to known %", 3});
  ColumnNotes notes;
  for (const MeanColumn& mean : means) add_mean_column(data, mean, table, notes);
  for (const auto& [note, headings] : notes) {
    const bool everywhere = headings.size() == table.columns.size() - counts;
    table.notes.push_back(
        everywhere ? note : fmt::format("{} This is in '{}'.", note, join(headings, "', '")));
  }
  return table;
}

std::optional<ReportTable> ranking_table(const Contest& contest) {
  const std::size_t count = contest.places().size();
  if (count < 3 || contest.instances().size() < 2) return std::nullopt;

  const FriedmanTest test = contest.friedman_test();
  const auto p_text = [](double p_value) {
    return p_value < 1e-300 ? "< 1e-300" : fmt::format("{:.3g}", p_value);
  };
  ReportTable table{"Ranks by objective: Friedman's test, with Holm's correction",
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
  table.notes.emplace_back(
      "A run with no solution ranks behind those with one, and a failed or disproved run last. The "
      "correction is for all pairs.");
  return table;
}

}  // namespace fairgrid
