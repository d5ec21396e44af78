#include "engine/analysis/tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "algorithms/core/names.hpp"
#include "io/render/times.hpp"
#include "io/table/amount.hpp"
#include "io/text/units.hpp"

namespace fairgrid {
namespace {

using Figure = ReportTable::Figure;
using Keys = std::vector<std::string>;

/// Numbers the distinct values of some keys.
class Grouping {
 public:
  Grouping(const Dataset& data, const Keys& names)
      : data_(data),
        names_(names),
        by_instance_(
            std::ranges::count(names, "instance") + std::ranges::count(names, "replicate") > 0) {}

  std::size_t group_of(std::size_t instance) {
    if (!by_instance_ && last_cell_ == data_.cell(instance)) return last_group_;
    last_cell_ = data_.cell(instance);
    Keys values;
    for (const std::string& name : names_) values.push_back(data_.key_text(instance, name));
    const auto [known, is_new] = numbers_.emplace(values, values_.size());
    if (is_new) values_.push_back(std::move(values));
    return last_group_ = known->second;
  }

  [[nodiscard]] const Keys& values(std::size_t group) const { return values_[group]; }

  /// Key by key: numbers ascend, and words keep the job's order.
  [[nodiscard]] std::vector<std::size_t> order() const {
    std::vector<std::map<std::string, double>> first_seen(names_.size());
    std::vector<std::pair<std::vector<std::pair<bool, double>>, std::size_t>> places;
    for (const Keys& values : values_) {
      auto& place = places.emplace_back(0, places.size()).first;
      for (std::size_t key = 0; key < names_.size(); ++key) {
        const auto number =
            names_[key] == "instance" ? std::nullopt : parse_amount(values[key], '.');
        const double seen =
            first_seen[key].emplace(values[key], first_seen[key].size()).first->second;
        place.emplace_back(!number, number ? number->to_double() : seen);
      }
    }
    std::sort(places.begin(), places.end());
    std::vector<std::size_t> groups;
    groups.reserve(places.size());
    for (const auto& [place, group] : places) groups.push_back(group);
    return groups;
  }

  [[nodiscard]] std::string heading(std::size_t group) const {
    Keys parts;
    for (std::size_t key = 0; key < names_.size(); ++key)
      parts.push_back(names_[key] + '=' + values_[group][key]);
    return join(parts, " ");
  }

 private:
  const Dataset& data_;
  const Keys& names_;
  bool by_instance_;
  std::map<Keys, std::size_t> numbers_;
  std::vector<Keys> values_;
  std::optional<std::size_t> last_cell_;
  std::size_t last_group_ = 0;
};

class Published {
 public:
  explicit Published(const TableSpec& spec) {
    if (spec.published.empty()) return;
    const Keys& header = spec.published[0];
    Keys key_names = spec.by;
    key_names.insert(key_names.end(), spec.across.begin(), spec.across.end());
    for (const std::string& name : header) {
      if (std::ranges::count(key_names, name) == 0) labels_.push_back(name);
    }
    for (const Keys& cells : std::span(spec.published).subspan(1)) {
      std::map<std::string, std::string> named;
      for (std::size_t column = 0; column < header.size(); ++column)
        named[header[column]] = cells.at(column);
      Keys values;
      for (const std::string& name : key_names) values.push_back(named[name]);
      rows_[values] = std::move(named);
    }
  }

  [[nodiscard]] const Keys& labels() const { return labels_; }

  [[nodiscard]] std::string figure(Keys row, const Keys& across, const std::string& label) const {
    row.insert(row.end(), across.begin(), across.end());
    const auto found = rows_.find(row);
    return found != rows_.end() && found->second.contains(label) ? found->second.at(label) : "";
  }

 private:
  Keys labels_;
  std::map<Keys, std::map<std::string, std::string>> rows_;
};

std::string description(const TableSpec& spec, const TableMetric& metric, bool has_units) {
  const Statistic& statistic = statistic_named(spec.statistic.empty() ? "mean" : spec.statistic);
  std::string text =
      fmt::format("{} {}", statistic.words, has_units ? metric.words : metric.heading());
  if (statistic.is_shifted)
    text += fmt::format(", with a shift of {}{}", spec.shift, metric.is_in_seconds() ? " s" : "");
  if (text.starts_with("Mean share")) text.replace(0, 6, "S");
  if (spec.repeats == "best") text += ", best of the repeats";
  for (const Filter& filter : spec.where)
    text += fmt::format(", {} = {}", filter.key, join(filter.values, " or "));
  if (spec.at) text += ", as of " + time_text(*spec.at);
  return text;
}

class TableBuilder {
 public:
  TableBuilder(const Dataset& data, const TableSpec& spec, TimeStyle style)
      : spec_(spec),
        order_(data.order()),
        scores_(score(data, spec)),
        // Beside published figures, or with fixed decimals, all must be in one unit.
        has_units_(style == TimeStyle::with_units && scores_.metric.is_in_seconds() &&
                   spec.published.empty() && spec.digits < 0),
        description_(description(spec, scores_.metric, has_units_)),
        published_(spec),
        rows_(data, spec.by),
        groups_(data, spec.across) {
    for (const std::size_t entry : scores_.entries)
      labels_.push_back(data.job().entries[entry].label);
    has_virtual_best_ =
        spec.virtual_best && !labels_.empty() && scores_.metric.better != Better::unknown;
    if (has_virtual_best_) labels_.emplace_back(virtual_best_label);
    for (const std::string& label : published_.labels()) {
      if (std::ranges::count(data.job().entries, label, &Entry::label) == 0)
        labels_.push_back(label);
    }
    for (std::size_t index = 0; index < scores_.instances.size(); ++index) {
      const std::size_t instance = scores_.instances[index];
      members_[{rows_.group_of(instance), groups_.group_of(instance)}].push_back(index);
    }
  }

  ReportTable build() {
    ReportTable table{
        spec_.title.empty() ? description_ : spec_.title, spec_.by, {{"", "instances"}}};
    const std::vector<std::size_t> groups = groups_.order();
    for (const std::size_t group : groups) {
      for (const std::string& label : labels_)
        table.columns.push_back({groups_.heading(group), label});
    }
    const std::vector<std::size_t> rows = rows_.order();
    for (const std::size_t row : rows) table.rows.push_back(make_row(row, groups));

    std::vector<Figure*> all;
    for (ReportTable::Row& row : table.rows) {
      for (Figure& figure : std::span(row.figures).subspan(1)) all.push_back(&figure);
    }
    has_units_ ? write_times(all) : write_figures(all, spec_.digits);
    for (std::size_t block = 0; block < rows.size() * groups.size(); ++block) {
      mark_best(std::span(all).subspan(block * labels_.size(), scores_.entries.size()), scores_,
                members_[{rows[block / groups.size()], groups[block % groups.size()]}], order_);
    }
    table.notes = notes();
    return table;
  }

 private:
  ReportTable::Row make_row(std::size_t row, const std::vector<std::size_t>& groups) {
    ReportTable::Row made{rows_.values(row), {{}}};
    std::int64_t instances = 0;
    for (const std::size_t group : groups) {
      std::vector<std::size_t> members = members_[{row, group}];
      std::erase_if(members, [&](std::size_t index) { return !scores_.is_shared(index); });
      instances += std::ssize(members);
      for (std::size_t column = 0; column < labels_.size(); ++column) {
        Figure& figure = made.figures.emplace_back();
        figure.published = published_.figure(made.keys, groups_.values(group), labels_[column]);
        const bool is_virtual = has_virtual_best_ && column == scores_.entries.size();
        if (column >= scores_.entries.size() && !is_virtual) continue;
        std::vector<double> values;
        values.reserve(members.size());
        for (const std::size_t index : members)
          values.push_back(is_virtual ? scores_.virtual_best(index) : scores_.row(index)[column]);
        figure.estimate = summarise(spec_.statistic.empty() ? "mean" : spec_.statistic,
                                    std::move(values), spec_.shift);
      }
    }
    made.figures[0] = count_figure(instances);
    return made;
  }

  [[nodiscard]] Keys notes() const {
    Keys all;
    if (!spec_.title.empty()) all.push_back(description_ + '.');
    if (!spec_.published.empty()) all.emplace_back("Published figures are in parentheses.");
    all.insert(all.end(), scores_.notes.begin(), scores_.notes.end());
    if (spec_.virtual_best && scores_.metric.better == Better::unknown)
      all.emplace_back(
          "There is no virtual best, since the key 'better' does not say which way is better.");
    if (spec_.statistic == "shifted-geomean" &&
        std::ranges::any_of(scores_.values, [&](double value) { return value <= -spec_.shift; }))
      all.emplace_back("Some values are not above zero after the shift; choose a larger one.");
    const auto unfit =
        std::ranges::count_if(scores_.values, [](double value) { return value <= 0; });
    if (spec_.statistic == "geomean" && unfit > 0) {
      all.push_back(fmt::format(
          "Not above zero: {}. A zero makes its geometric mean zero, and a negative leaves none.",
          count_text(unfit, "value")));
    }
    return all;
  }

  const TableSpec& spec_;
  const RunOrder& order_;
  Scores scores_;
  bool has_units_;
  bool has_virtual_best_ = false;
  std::string description_;
  Published published_;
  Grouping rows_;
  Grouping groups_;
  Keys labels_;
  std::map<std::pair<std::size_t, std::size_t>, std::vector<std::size_t>> members_;
};

}  // namespace

ReportTable make_table(const Dataset& data, const TableSpec& spec, TimeStyle style) {
  if (spec.at) return TableBuilder(data.as_of(*spec.at), spec, style).build();
  return TableBuilder(data, spec, style).build();
}

}  // namespace fairgrid
