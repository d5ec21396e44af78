#include "io/instances/semi_matching_cells.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <set>
#include <unordered_set>

#include "io/table/json_table.hpp"

namespace fairgrid::semi_matching {
namespace {

struct Separator {
  std::string_view name;
  char letter;
  /// Whether names hold it so often that it is never taken for a separator unasked.
  bool common_in_names;
};

constexpr auto separators = std::to_array<Separator>({{"semicolon", ';', false},
                                                      {"pipe", '|', false},
                                                      {"comma", ',', false},
                                                      {"slash", '/', true},
                                                      {"plus", '+', true},
                                                      {"ampersand", '&', true},
                                                      {"space", ' ', true}});

/// Past the first column, one mark will do, so that a faulty cell is named and costs no machine.
bool holds_marks(const Table& table, std::size_t column) {
  std::size_t marks = 0;
  std::size_t others = 0;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const std::string_view cell = table.cell(row, column);
    if (!cell.empty()) ++(mark_in(cell) ? marks : others);
  }
  return others == 0 || (column > 0 && marks > 0);
}

struct MarkMatrix {
  std::optional<std::size_t> names;
  std::vector<std::size_t> columns;
  std::vector<std::size_t> left_out;
};

std::optional<MarkMatrix> mark_matrix(const Table& table, const Settings& options) {
  if (table.columns() < 3 || options.has("machine_column")) return std::nullopt;
  MarkMatrix matrix{.names = table.given_column("job_column")};
  for (std::size_t column = 0; column < table.columns(); ++column) {
    const std::string_view heading = table.heading(column);
    const bool corner =
        column == 0 && table.has_header() && (heading.empty() || heads_names(heading));
    const bool marks = !corner && holds_marks(table, column);
    if (!marks && !matrix.names) matrix.names = column;
    if (column == matrix.names) continue;
    // Those headings make it a list of pairs, whatever else it holds.
    if (heads_machines(heading) || heads_jobs(heading) ||
        (!marks && has_word(heading, {"job", "task", "machine", "server", "worker"}))) {
      return std::nullopt;
    }
    (marks ? matrix.columns : matrix.left_out).push_back(column);
  }
  if (matrix.columns.size() < 2 || matrix.left_out.size() >= matrix.columns.size()) return {};
  return matrix;
}

/// Whether a cross means yes. Fails on a cell that is no mark.
bool crosses_allow(const Table& table, const MarkMatrix& matrix) {
  std::set<PairMark> seen;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    for (const std::size_t column : matrix.columns) {
      const std::optional<PairMark> mark = mark_in(table.cell(row, column));
      if (mark) seen.insert(*mark);
      if (mark && !(seen.contains(PairMark::cross) && seen.contains(PairMark::yes))) continue;
      table.fail(
          row, column,
          fmt::format("expected two columns, a job and a machine, or a matrix of 0 and 1 or "
                      "of crosses, where {} has no place; see --job-column and --machine-column",
                      excerpt(table.cell(row, column))));
    }
  }
  return !seen.contains(PairMark::tick);
}

std::string read_marks(const TextFile& file, const Table& table, const MarkMatrix& matrix,
                       const PairVisitor& visit) {
  const bool cross_is_yes = crosses_allow(table, matrix);
  for (const std::size_t column : matrix.left_out) {
    file.note(table.top_line(),
              fmt::format("the column {} is left out", table.column_label(column)));
  }
  const bool transposed = matrix.names && heads_machines(table.heading(*matrix.names));
  std::vector<std::string> headings = table.headings(matrix.columns);
  while (headings.size() < matrix.columns.size())
    headings.push_back(std::to_string(headings.size()));
  const std::vector<std::string> names =
      matrix.names ? table.names_in(*matrix.names) : std::vector<std::string>();
  const auto pair = [&](std::size_t row, std::string_view side, std::string_view top) {
    transposed ? visit(row, top, side) : visit(row, side, top);
  };
  for (const std::string& heading : headings) pair(0, "", heading);
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const std::string name = names.empty() ? std::to_string(row) : names[row];
    pair(row, name, "");
    for (std::size_t index = 0; index < headings.size(); ++index) {
      const PairMark mark = *mark_in(table.cell(row, matrix.columns[index]));
      if (mark != PairMark::no && (mark != PairMark::cross || cross_is_yes)) {
        pair(row, name, headings[index]);
      }
    }
  }
  return fmt::format("a matrix with a row for each {}", transposed ? "machine" : "job");
}

/// By the options, by their headings, or else in that order.
PairColumns edge_columns(const TextFile& file, const Table& table) {
  auto job = table.given_column("job_column");
  auto machine = table.given_column("machine_column");
  if (job && job == machine) file.fail(0, "--job-column and --machine-column name one column");
  if (table.columns() == 2 && (job || machine))
    return job == 0U || machine == 1U ? PairColumns{0, 1} : PairColumns{1, 0};
  if (!job) job = table.find_column({"job", "task"});
  if (!machine) machine = table.find_column({"machine", "server", "worker"});
  if (job && machine && job != machine) {
    for (std::size_t column = *machine + 1; column < table.columns(); ++column) {
      const bool numbered = has_digit(table.heading(*machine)) && has_digit(table.heading(column));
      if (numbered && !table.given_column("machine_column")) {
        file.fail(table.top_line(),
                  "several columns could hold the machines; choose one with "
                  "--machine-column, or give a row to each pair");
      }
    }
    return {*job, *machine};
  }
  if (table.columns() != 2) {
    file.fail(table.top_line(),
              fmt::format("expected two columns, a job and a machine that it may use, or a matrix "
                          "of 0 and 1; among these {} columns, choose with --job-column and "
                          "--machine-column",
                          table.columns()));
  }
  if (heads_amounts(table.heading(1)) && is_quantity(table.cell(0, 1))) {
    file.fail(table.top_line(), fmt::format("expected a job and a machine that it may use in each "
                                            "row, but the column {0} holds amounts; if it does "
                                            "name machines, say --machine-column {0}",
                                            excerpt(table.heading(1))));
  }
  if (job != machine && (job == 1U || machine == 0U)) return {1, 0};
  return {0, 1};
}

/// Whether some part of a cell is a whole cell too, or stands first in one cell and later in
/// another.
bool parts_recur(const std::unordered_set<std::string_view>& cells, char letter) {
  std::unordered_set<std::string_view> firsts;
  for (const std::string_view cell : cells) firsts.insert(parts_between(cell, letter).front());
  return std::ranges::any_of(cells, [&](std::string_view cell) {
    const std::vector<std::string_view> parts = parts_between(cell, letter);
    const auto is_first = [&](std::string_view part) { return firsts.contains(part); };
    return parts.size() > 1 &&
           (cells.contains(parts[0]) || std::any_of(parts.begin() + 1, parts.end(), is_first));
  });
}

bool jobs_recur(const Table& table, std::size_t column) {
  std::unordered_set<std::string_view> seen;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    if (!seen.insert(table.cell(row, column)).second) return true;
  }
  return false;
}

/// "Mon, Wed" is two machines, and "Smith, Ann" is one. The other cells may tell.
char separator_in(const Table& table, PairColumns columns, const Settings& options) {
  if (options.has("machine_separator")) {
    const auto* given =
        std::ranges::find(separators, options.text("machine_separator"), &Separator::name);
    return given == separators.end() ? list_separator : given->letter;
  }
  std::unordered_set<std::string_view> cells;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const std::string_view cell = table.cell(row, columns.machine);
    if (cell.ends_with(list_separator)) return list_separator;
    if (!cell.empty()) cells.insert(cell);
  }
  for (const auto [name, letter, common_in_names] : separators) {
    const auto splits = [mark = letter](std::string_view cell) {
      return cell.find(mark) != cell.npos;
    };
    if (std::ranges::none_of(cells, splits)) continue;
    // A table that gives a job several rows has no need of lists.
    const bool one_row_each = !jobs_recur(table, columns.job);
    const bool recur = parts_recur(cells, letter);
    if (common_in_names ? !(one_row_each && recur) : !one_row_each && !recur) continue;
    if (!common_in_names && one_row_each && recur) return letter;
    std::size_t row = 0;
    while (!splits(table.cell(row, columns.machine))) ++row;
    table.fail(row, columns.machine,
               fmt::format("{} could be one machine or several; say --machine-separator {} or "
                           "--machine-separator none",
                           excerpt(table.cell(row, columns.machine)), name));
  }
  return list_separator;
}

/// Lists belong in the column of machines, so here the columns may stand the other way round.
void ask_about_lists_of_jobs(const Table& table, PairColumns columns, const Settings& options) {
  if (options.has("job_column") || options.has("machine_column") ||
      jobs_recur(table, columns.machine))
    return;
  std::unordered_set<std::string_view> cells;
  for (std::size_t row = 0; row < table.rows(); ++row) cells.insert(table.cell(row, columns.job));
  if (!parts_recur(cells, ',') && !parts_recur(cells, ';')) return;
  table.fail(0, columns.job,
             "these jobs look like lists of machines; say which column is which with --job-column "
             "and --machine-column");
}

/// A further column that says of each pair whether it is allowed, as the bids of reviewers do.
std::optional<std::size_t> answer_column(const Table& table, PairColumns columns) {
  for (std::size_t column = 0; column < table.columns(); ++column) {
    if (column != columns.job && column != columns.machine &&
        has_only_words(table.heading(column),
                       {"bid", "allowed", "eligible", "available", "availability", "qualified",
                        "can", "ok", "answer", "is"})) {
      return column;
    }
  }
  return std::nullopt;
}

std::string read_edges(const TextFile& file, const Table& table, const Settings& options,
                       const PairVisitor& visit) {
  const PairColumns columns = edge_columns(file, table);
  ask_about_lists_of_jobs(table, columns, options);
  const char separator = separator_in(table, columns, options);
  const std::optional<std::size_t> answers = answer_column(table, columns);
  const std::string labels = fmt::format("{} and {}", table.column_label(columns.job),
                                         table.column_label(columns.machine));
  std::size_t declined = 0;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const std::string_view job = table.cell(row, columns.job);
    if (job.empty()) table.fail(row, columns.job, "the job has no name");
    visit(row, job, "");
    const std::string_view answer = answers ? table.cell(row, *answers) : "";
    if (!answer.empty() && (mark_in(answer) == PairMark::no || has_word(answer, {"conflict"}))) {
      ++declined;
      continue;
    }
    for (const std::string_view machine :
         parts_between(table.cell(row, columns.machine), separator)) {
      // NA may well be North America, but not beside lists of machines.
      const bool region = machine == "NA" && separator == list_separator;
      if (region) file.note(0, "'NA' is taken for a machine; write n/a for none");
      if (region || !marks_absence(machine)) visit(row, job, machine);
    }
  }
  if (declined > 0) {
    file.note(0, fmt::format("by the column {}, {} of the pairs are not allowed",
                             table.column_label(*answers), declined));
  } else if (table.columns() > 2) {
    file.note(table.top_line(), "only the columns " + labels + " are read");
  }
  return "the columns " + labels +
         (separator == list_separator ? "" : ", with several machines in a cell");
}

}  // namespace

std::string for_each_pair(const TextFile& file, const Table& table, const Settings& options,
                          const PairVisitor& visit) {
  const std::optional<MarkMatrix> matrix = mark_matrix(table, options);
  return matrix ? read_marks(file, table, *matrix, visit) : read_edges(file, table, options, visit);
}

Parameter machine_separator_option() {
  std::vector<std::string> choices{"none"};
  for (const Separator& separator : separators) choices.emplace_back(separator.name);
  return Parameter::choice("machine_separator", "what separates several machines in one cell",
                           choices);
}

}  // namespace fairgrid::semi_matching
