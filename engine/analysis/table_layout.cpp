#include "engine/analysis/table_layout.hpp"

#include <algorithm>

#include "algorithms/core/names.hpp"
#include "engine/analysis/figures.hpp"

namespace fairgrid {
namespace {

/// As many as a page holds.
constexpr std::size_t most_columns = 12;
constexpr std::size_t most_letters = 130;

std::string words_of(std::vector<std::string> parts) {
  std::erase(parts, "");
  return join(parts, " ");
}

/// With a row for each algorithm, and columns for each of the former rows.
bool fits_when_turned(const FigureGrid& cells) {
  return !cells.rows.names().empty() &&
         cells.rows.size() * cells.across.size() * cells.measures.size() <= most_columns;
}

class Layout {
 public:
  explicit Layout(const FigureGrid& cells)
      : cells_(cells), rows_(cells.rows.order()), groups_(cells.across.order()) {
    std::ranges::stable_partition(rows_, [&](std::size_t row) { return !is_total(row); });
  }

  [[nodiscard]] ReportTable algorithms_on_top() const {
    ReportTable table = start();
    for (const std::size_t group : groups_) {
      for (const std::string& label : cells_.labels)
        add_columns(cells_.across.heading(group), label, table);
    }
    for (const std::size_t row : rows_) {
      ReportTable::Row& made = add_row(row, table);
      for (const std::size_t group : groups_) {
        for (std::size_t label = 0; label < cells_.labels.size(); ++label)
          add_figures(row, group, label, made);
      }
    }
    return table;
  }

  [[nodiscard]] ReportTable algorithms_within_rows() const {
    ReportTable table = start();
    table.key_names.emplace_back("algorithm");
    for (const std::size_t group : groups_) add_columns("", cells_.across.heading(group), table);
    for (const std::size_t row : rows_) {
      for (std::size_t label = 0; label < cells_.labels.size(); ++label) {
        ReportTable::Row& made = add_row(row, table);
        made.keys.push_back(cells_.labels[label]);
        for (const std::size_t group : groups_) add_figures(row, group, label, made);
      }
    }
    return table;
  }

  [[nodiscard]] ReportTable turned() const {
    ReportTable table{.key_names = {"algorithm"}};
    for (const std::string& label : cells_.labels) table.rows.push_back({{label}});
    std::vector<std::string> counts;
    for (const std::size_t row : rows_) {
      const std::string heading =
          is_total(row) ? words_of(cells_.rows.values(row)) : cells_.rows.heading(row);
      counts.push_back(std::to_string(cells_.instances.at(row)) + " for " + heading);
      for (const std::size_t group : groups_) {
        add_columns(cells_.across.heading(group), heading, table);
        for (std::size_t label = 0; label < cells_.labels.size(); ++label)
          add_figures(row, group, label, table.rows[label]);
      }
    }
    if (cells_.shows_counts) table.notes.push_back("Instances: " + join(counts, ", ") + '.');
    return table;
  }

 private:
  [[nodiscard]] bool is_total(std::size_t row) const {
    return cells_.total_key && std::ranges::count(cells_.rows.values(row), *cells_.total_key) > 0;
  }

  void add_columns(const std::string& above, const std::string& name, ReportTable& table) const {
    for (const std::string& measure : cells_.measures) {
      const bool needs_name = cells_.measures.size() > 1 || name.empty();
      table.columns.push_back(needs_name ? ReportTable::Column{words_of({above, name}), measure}
                                         : ReportTable::Column{above, name});
    }
  }

  ReportTable::Row& add_row(std::size_t row, ReportTable& table) const {
    table.total_rows += is_total(row) ? 1 : 0;
    ReportTable::Row& made = table.rows.emplace_back(ReportTable::Row{cells_.rows.values(row)});
    if (cells_.shows_counts) made.figures.push_back(count_figure(cells_.instances.at(row)));
    return made;
  }

  [[nodiscard]] ReportTable start() const {
    ReportTable table{.key_names = cells_.rows.names()};
    if (cells_.shows_counts) table.columns.push_back({"", "instances"});
    return table;
  }

  void add_figures(std::size_t row, std::size_t group, std::size_t label,
                   ReportTable::Row& made) const {
    for (std::size_t measure = 0; measure < cells_.measures.size(); ++measure) {
      const auto found = cells_.figures.find({row, group, label, measure});
      made.figures.push_back(found == cells_.figures.end() ? ReportTable::Figure() : found->second);
    }
  }

  const FigureGrid& cells_;
  std::vector<std::size_t> rows_;
  std::vector<std::size_t> groups_;
};

}  // namespace

bool FigureGrid::has_many_algorithms() const {
  if (labels.size() * measures.size() <= most_columns && join(labels, "   ").size() <= most_letters)
    return false;
  return rows.names().empty() || fits_when_turned(*this) || measures.size() > 1;
}

ReportTable lay_out(const FigureGrid& cells, bool algorithms_on_side) {
  const Layout layout(cells);
  if (!algorithms_on_side) return layout.algorithms_on_top();
  return fits_when_turned(cells) ? layout.turned() : layout.algorithms_within_rows();
}

}  // namespace fairgrid
