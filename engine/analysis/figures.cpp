#include "engine/analysis/figures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "algorithms/core/names.hpp"
#include "io/render/times.hpp"

namespace fairgrid {
namespace {

using Figure = ReportTable::Figure;

/// Enough for the largest figure to show four digits, and the smallest two.
int fitting_digits(const std::vector<Figure*>& figures) {
  double largest = 0;
  double smallest = INFINITY;
  bool whole = true;
  for (const Figure* figure : figures) {
    if (!figure->estimate || figure->estimate->value == 0) continue;
    const double size = std::abs(figure->estimate->value);
    largest = std::max(largest, size);
    smallest = std::min(smallest, size);
    whole = whole && size == std::floor(size) && !figure->estimate->margin;
  }
  if (whole) return 0;
  const auto decade = [](double size) { return static_cast<int>(std::floor(std::log10(size))); };
  return std::clamp(
      std::max(3 - decade(largest), std::min(1 - decade(smallest), 5 - decade(largest))), 1, 7);
}

}  // namespace

void write_figures(const std::vector<Figure*>& figures, int digits) {
  if (digits < 0) digits = fitting_digits(figures);
  for (Figure* figure : figures) {
    if (!figure->estimate) continue;
    figure->text = fmt::format("{:.{}f}", figure->estimate->value, digits);
    if (figure->text.find_first_not_of("-0.") == std::string::npos && figure->text[0] == '-')
      figure->text.erase(0, 1);
    if (figure->estimate->margin)
      figure->text += fmt::format(" ± {:.{}f}", *figure->estimate->margin, digits);
  }
}

void write_times(const std::vector<Figure*>& figures) {
  for (Figure* figure : figures) {
    if (!figure->estimate) continue;
    figure->is_time = true;
    figure->text = time_text(figure->estimate->value);
    if (figure->estimate->margin) figure->text += " ± " + time_text(*figure->estimate->margin);
  }
}

void mark_best(std::span<Figure* const> figures, const Scores& scores,
               std::span<const std::size_t> rows, const RunOrder& order) {
  const TableMetric& metric = scores.metric;
  const auto has_value = [](const Figure* figure) { return figure->estimate.has_value(); };
  if (metric.better == Better::unknown || std::ranges::count_if(figures, has_value) < 2) return;
  const double sign = metric.better == Better::lower ? 1 : -1;
  const Figure& best = *std::ranges::min(figures, {}, [&](const Figure* figure) {
    return figure->estimate ? sign * figure->estimate->value : INFINITY;
  });
  if (metric.counts_hits() && best.estimate->value == 0) return;
  for (std::size_t column = 0; column < figures.size(); ++column) {
    Figure& figure = *figures[column];
    figure.is_best = figure.estimate &&
                     (figure.text == best.text || figure.estimate->value == best.estimate->value ||
                      (metric.name == "objective" &&
                       order.ties(figure.estimate->value, best.estimate->value))) &&
                     std::ranges::none_of(
                         rows, [&](std::size_t row) { return scores.has_trouble(row, column); });
  }
}

TroubleMarks::TroubleMarks(const Dataset& data)
    : data_(data), timeouts_matter_(data.job().is_decision || data.has_proofs()) {}

void TroubleMarks::add(std::span<Figure* const> figures, const Scores& scores,
                       std::span<const std::size_t> rows) {
  if (scores.metric.counts_failures() || rows.empty()) return;
  for (std::size_t column = 0; column < figures.size(); ++column) {
    Standing sum;
    bool is_partial = false;
    Conclusion conclusion = Conclusion::none;
    for (const std::size_t row : rows) {
      is_partial = is_partial || scores.is_partial[row * figures.size() + column];
      for (auto [run, end] = data_.runs(scores.instances[row], scores.entries[column]); run < end;
           ++run) {
        if (data_.status(run)) sum.add(data_.figures(run));
        conclusion = std::max(conclusion, data_.conclusion(run));
      }
    }
    Figure& figure = *figures[column];
    if (figure.estimate) {
      mark(figure, sum, is_partial, scores.metric.is_run_time());
    } else if (conclusion >= Conclusion::infeasible) {
      figure.text = conclusion_name(conclusion);
    } else if (sum.answered() == 0 && sum.failed + sum.timeouts > 0) {
      figure.text = sum.failed > 0 ? "failed" : "timeout";
    }
  }
}

void TroubleMarks::mark(Figure& figure, const Standing& runs, bool is_partial, bool is_run_time) {
  const bool has_timeouts = timeouts_matter_ && runs.timeouts > 0;
  if (has_timeouts && is_run_time && runs.timeouts == runs.runs) {
    figure = {.estimate = figure.estimate, .text = "timeout"};
    return;
  }
  figure.marks = std::string(has_timeouts ? "†" : "") + (is_partial ? "‡" : "");
  has_timeouts_ = has_timeouts_ || has_timeouts;
  has_lost_seeds_ = has_lost_seeds_ || is_partial;
}

void TroubleMarks::explain(std::vector<std::string>& notes) const {
  if (has_timeouts_) notes.emplace_back("† includes a timeout.");
  if (has_lost_seeds_) notes.emplace_back("‡ lacks a seed.");
}

void ColumnNotes::add(const std::string& heading, const std::vector<std::string>& notes) {
  ++columns_;
  for (const std::string& note : notes) {
    const auto known = std::ranges::find(notes_, note, &decltype(notes_)::value_type::first);
    (known == notes_.end() ? notes_.emplace_back(note, 0) : *known).second.push_back(heading);
  }
}

void ColumnNotes::append_to(std::vector<std::string>& notes) const {
  for (const auto& [note, headings] : notes_) {
    notes.push_back(headings.size() == columns_
                        ? note
                        : fmt::format("{} This is in '{}'.", note, join(headings, "', '")));
  }
}

Figure count_figure(std::int64_t count) {
  return {Estimate{static_cast<double>(count)}, std::to_string(count)};
}

Figure exact_figure(std::optional<double> value) {
  return value ? Figure{Estimate{*value}, fmt::format("{}", *value)} : Figure{};
}

}  // namespace fairgrid
