#include "engine/analysis/tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/analysis/captions.hpp"
#include "engine/analysis/families.hpp"
#include "engine/analysis/table_layout.hpp"
#include "io/job/selection.hpp"
#include "io/text/units.hpp"

namespace fairgrid {
namespace {

using Figure = ReportTable::Figure;
using Keys = std::vector<std::string>;
using Indices = std::vector<std::size_t>;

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

/// The instances that share their values of `by` and `across`. An algorithm's parameter is open.
struct InstanceGroup {
  Keys row;
  Keys across;
  /// Among Scores::instances.
  Indices members;
  bool is_total = false;
};

/// Their files, or else their parameters too. Empty if even those do not tell all apart.
Keys instance_names(const Dataset& data) {
  for (const bool is_short : {true, false}) {
    Keys names;
    for (std::size_t instance = 0; instance < data.instances(); ++instance) {
      const std::string source = data.key_text(instance, "source");
      names.push_back(is_short && source != "generated" ? source : data.instance_text(instance));
    }
    if (std::set(names.begin(), names.end()).size() == names.size()) return names;
  }
  return {};
}

class TableBuilder {
 public:
  TableBuilder(const Dataset& data, const TableSpec& spec, TimeStyle style)
      : data_(data),
        job_(data.job()),
        spec_(spec),
        is_for_people_(style == TimeStyle::with_units),
        // Beside published figures, or with fixed decimals, all must be in one unit.
        has_units_(is_for_people_ && spec.published.empty() && spec.digits < 0),
        measures_(measures_of(spec, job_)),
        cells_{Grouping(spec.by), Grouping(spec.across)} {
    for (const TableSpec& measure : measures_) scores_.push_back(score(data, measure));
    cells_.measures = measure_headings(job_, measures_, has_units_);
    choose_columns();
    group_instances();
    if (spec.totals) add_totals();
  }

  ReportTable build() {
    for (std::size_t measure = 0; measure < measures_.size(); ++measure) add_figures(measure);
    add_published();
    const bool is_on_side =
        spec_.algorithms_on.empty()
            ? is_for_people_ && spec_.published.empty() && cells_.has_many_algorithms()
            : spec_.algorithms_on == "side";
    cells_.shows_counts = !is_by_instance_ || !is_for_people_;
    ReportTable table = lay_out(cells_, is_on_side);
    const std::string caption =
        table_caption(job_, measures_, seeds_text(job_, entries_), is_by_instance_, has_units_);
    table.title = spec_.title.empty() ? caption : spec_.title;
    if (!spec_.title.empty())
      table.notes.insert(table.notes.begin(), table.caption = caption + '.');
    table.label = spec_.label;
    table.subject = table_subject(spec_);
    add_notes(table.notes);
    return table;
  }

 private:
  void choose_columns() {
    entries_ = entries_of(data_, spec_);
    std::erase_if(entries_, [&](std::size_t entry) {
      return std::ranges::none_of(
          scores_, [&](const Scores& one) { return std::ranges::count(one.entries, entry) > 0; });
    });
    Keys parameters = spec_.by;
    parameters.insert(parameters.end(), spec_.across.begin(), spec_.across.end());
    std::erase_if(parameters,
                  [&](const std::string& key) { return !is_entry_parameter(job_, key); });
    parameters_.insert(parameters.begin(), parameters.end());
    for (const Family& family : families_of(job_, entries_, parameters)) {
      for (const std::size_t entry : family.entries) label_of_[entry] = cells_.labels.size();
      cells_.labels.push_back(family.name);
    }
    if (spec_.virtual_best && !entries_.empty() && std::ranges::any_of(scores_, has_direction)) {
      virtual_best_ = cells_.labels.size();
      cells_.labels.emplace_back(virtual_best_label);
    }
  }

  static bool has_direction(const Scores& scores) {
    return scores.metric.better != Better::unknown;
  }

  void group_instances() {
    Grouping rows(spec_.by);
    Grouping across(spec_.across);
    const auto is_finer = [](const Keys& names) {
      return std::ranges::count(names, "instance") + std::ranges::count(names, "replicate") > 0;
    };
    const bool follows_cells = !is_finer(spec_.by) && !is_finer(spec_.across);
    const bool shows_names = is_for_people_ && !follows_cells && spec_.published.empty();
    const Keys names = shows_names ? instance_names(data_) : Keys();
    const auto group_in = [&](Grouping& grouping, std::size_t instance) {
      Keys values;
      for (const std::string& name : grouping.names())
        values.push_back(name == "instance" && !names.empty() ? names[instance]
                                                              : data_.key_text(instance, name));
      return grouping.group_of(values);
    };
    std::map<std::pair<std::size_t, std::size_t>, Indices> members;
    Indices* current = nullptr;
    const Indices& instances = scores_[0].instances;
    for (std::size_t index = 0; index < instances.size(); ++index) {
      const std::size_t instance = instances[index];
      if (index == 0 || !follows_cells || data_.cell(instance) != data_.cell(instances[index - 1]))
        current = &members[{group_in(rows, instance), group_in(across, instance)}];
      current->push_back(index);
    }
    is_by_instance_ = members.size() == instances.size() &&
                      spec_.by.size() + spec_.across.size() > parameters_.size();
    for (auto& [place, own] : members)
      groups_.push_back({rows.values(place.first), across.values(place.second), std::move(own)});
  }

  /// A row of all instances, for each value of the algorithms' parameters among the keys.
  void add_totals() {
    const auto first = std::ranges::find_if(
        spec_.by, [&](const std::string& key) { return !parameters_.contains(key); });
    if (first == spec_.by.end()) return;
    const bool are_sums = std::ranges::all_of(measures_, [&](const TableSpec& measure) {
      return statistic_of(measure, metric_of(measure, job_)) == "sum";
    });
    const std::size_t place = first - spec_.by.begin();
    Keys row(spec_.by.size());
    row[place] = are_sums ? "total" : "all";
    const auto is_taken = [&](const InstanceGroup& group) {
      return std::ranges::count(group.row, row[place]) > 0;
    };
    while (std::ranges::any_of(groups_, is_taken)) row[place] += '*';
    cells_.total_key = row[place];
    std::map<Keys, Indices> members;
    for (const InstanceGroup& group : groups_)
      std::ranges::copy(group.members, std::back_inserter(members[group.across]));
    for (auto& [across, own] : members) groups_.push_back({row, across, std::move(own), true});
  }

  /// `entry` is nothing for the virtual best.
  Figure& figure_at(const InstanceGroup& group, std::optional<std::size_t> entry,
                    std::size_t measure) {
    const auto place_in = [&](Grouping& grouping, Keys values) {
      for (std::size_t key = 0; key < values.size(); ++key) {
        const std::string& name = grouping.names()[key];
        if (!parameters_.contains(name)) continue;
        const Value* value = entry ? job_.entries[*entry].parameters.find(name) : nullptr;
        values[key] = value == nullptr ? "-" : to_text(*value);
      }
      return grouping.group_of(values);
    };
    const std::size_t row = place_in(cells_.rows, group.row);
    cells_.instances.emplace(row, instances_in_row_[group.row]);
    return cells_.figures[{row, place_in(cells_.across, group.across),
                           entry ? label_of_.at(*entry) : virtual_best_.value_or(0), measure}];
  }

  /// Where each row is one instance, an algorithm's figure does not wait for the others'.
  [[nodiscard]] Indices counted(const InstanceGroup& group, const Scores& scores) const {
    Indices members = group.members;
    if (!is_by_instance_ || group.is_total)
      std::erase_if(members, [&](std::size_t index) { return !scores.is_shared(index); });
    return members;
  }

  void add_figures(std::size_t measure) {
    const Scores& scores = scores_[measure];
    if (measure == 0) {
      for (const InstanceGroup& group : groups_)
        instances_in_row_[group.row] += std::ssize(counted(group, scores));
    }
    const std::string statistic = statistic_of(measures_[measure], scores.metric);
    const bool has_virtual_best = virtual_best_ && has_direction(scores) && !scores.entries.empty();
    const std::size_t columns = scores.entries.size() + (has_virtual_best ? 1 : 0);
    std::vector<Figure*> all;
    for (const InstanceGroup& group : groups_) {
      const Indices members = counted(group, scores);
      if (columns == 0) figure_at(group, {}, measure);
      for (std::size_t column = 0; column < columns; ++column) {
        const bool is_virtual = column == scores.entries.size();
        std::vector<double> values;
        for (const std::size_t index : members) {
          const double value = is_virtual ? scores.virtual_best(index) : scores.row(index)[column];
          if (!std::isnan(value)) values.push_back(value);
        }
        all.push_back(&figure_at(
            group, is_virtual ? std::nullopt : std::optional(scores.entries[column]), measure));
        all.back()->estimate = summarise(statistic, std::move(values), spec_.shift);
      }
    }
    if (has_units_ && scores.metric.is_in_seconds()) {
      write_times(all);
    } else {
      write_figures(all, spec_.digits);
      // Whole figures get no decimals for the sake of their mean in the last row.
      const auto totals = std::ranges::count_if(groups_, &InstanceGroup::is_total) *
                          static_cast<std::int64_t>(columns);
      write_figures({all.begin(), all.end() - totals}, spec_.digits);
    }
    for (std::size_t first = 0; const InstanceGroup& group : groups_) {
      const auto rivals = std::span(all).subspan(first, scores.entries.size());
      mark_best(rivals, scores, group.members, data_.order());
      if (is_for_people_) marks_.add(rivals, scores, counted(group, scores));
      first += columns;
    }
  }

  void add_published() {
    const Published published(spec_);
    if (published.labels().empty()) return;
    for (const std::string& label : published.labels()) {
      if (std::ranges::count(job_.entries, label, &Entry::label) == 0 &&
          std::ranges::count(cells_.labels, label) == 0)
        cells_.labels.push_back(label);
    }
    for (std::size_t row = 0; row < cells_.rows.size(); ++row) {
      for (std::size_t group = 0; group < cells_.across.size(); ++group) {
        for (std::size_t label = 0; label < cells_.labels.size(); ++label) {
          cells_.figures[{row, group, label, 0}].published = published.figure(
              cells_.rows.values(row), cells_.across.values(group), cells_.labels[label]);
        }
      }
    }
  }

  [[nodiscard]] Keys notes_on(const Scores& scores) const {
    Keys notes = scores.notes;
    if (is_by_instance_ && !scores.left_out.empty()) {
      std::erase(notes, scores.left_out);
      if (cells_.total_key) notes.push_back("In the totals: " + scores.left_out);
    }
    const auto up_to = [&](double most) {
      return std::ranges::count_if(scores.values, [&](double value) { return value <= most; });
    };
    if (spec_.statistic == "shifted-geomean" && up_to(-spec_.shift) > 0)
      notes.emplace_back("Some values are not above zero after the shift; choose a larger one.");
    if (spec_.statistic == "geomean" && up_to(0) > 0) {
      notes.push_back(fmt::format(
          "Not above zero: {}. A zero makes its geometric mean zero, and a negative leaves none.",
          count_text(up_to(0), "value")));
    }
    return notes;
  }

  void add_notes(Keys& notes) const {
    if (!spec_.published.empty()) notes.emplace_back("Published figures are in parentheses.");
    if (is_by_instance_ && cells_.total_key) {
      notes.push_back(fmt::format("The row '{}' has the {} over the instances.", *cells_.total_key,
                                  statistic_of(measures_[0], scores_[0].metric)));
    }
    ColumnNotes about;
    for (std::size_t measure = 0; measure < measures_.size(); ++measure)
      about.add(cells_.measures[measure], notes_on(scores_[measure]));
    about.append_to(notes);
    marks_.explain(notes);
    if (spec_.virtual_best && !entries_.empty() && !virtual_best_)
      notes.emplace_back(
          "There is no virtual best, since the key 'better' does not say which way is better.");
  }

  const Dataset& data_;
  const Job& job_;
  const TableSpec& spec_;
  bool is_for_people_;
  bool has_units_;
  std::vector<TableSpec> measures_;
  std::vector<Scores> scores_;
  Indices entries_;
  /// The algorithms' parameters among `by` and `across`.
  std::set<std::string> parameters_;
  std::map<std::size_t, std::size_t> label_of_;
  std::optional<std::size_t> virtual_best_;
  std::vector<InstanceGroup> groups_;
  std::map<Keys, std::int64_t> instances_in_row_;
  bool is_by_instance_ = false;
  TroubleMarks marks_{data_};
  FigureGrid cells_;
};

}  // namespace

ReportTable make_table(const Dataset& data, const TableSpec& spec, TimeStyle style) {
  if (spec.at) return TableBuilder(data.as_of(*spec.at), spec, style).build();
  return TableBuilder(data, spec, style).build();
}

}  // namespace fairgrid
