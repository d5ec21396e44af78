#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <utility>

#include "algorithms/core/names.hpp"
#include "io/instances/fair_allocation.hpp"
#include "io/table/input_file.hpp"

namespace fairgrid::fair_allocation {
namespace {

/// The column that the user names, or whose heading says so, or else the first.
std::size_t workload_column(const TextFile& file, const Table& table, const Settings& options) {
  const std::vector<std::size_t> columns = table.value_columns;
  std::vector<std::size_t> found;
  for (const std::size_t column : columns) {
    const std::string_view heading = table.heading(column);
    if (options.has("workload")
            ? lower_case(heading) == lower_case(options.text("workload"))
            : has_word(heading, {"workload", "hour", "day", "effort", "duration", "weight"})) {
      found.push_back(column);
    }
  }
  if (found.size() == 1) return found.front();
  if (options.has("workload")) {
    file.fail(0, unknown_name("column", options.text("workload"), table.headings(columns)));
  }
  if (!found.empty() ||
      has_word(table.heading(columns.front()), {"benefit", "revenue", "profit", "value"})) {
    file.fail(0, "say with --workload which column holds the workloads");
  }
  return columns.front();
}

/// The schedule shows amounts with units as bare numbers, so the user must hear of what.
void note_unit(const TextFile& file, std::string_view what, AmountKind kind) {
  if (kind != AmountKind::duration && kind != AmountKind::data) return;
  file.note(0, fmt::format("in a score, {} are counted in {}", what,
                           kind == AmountKind::data ? "bytes" : "seconds"));
}

void expect_kind_of_workloads(AmountKind capacity, const NamedInstance& named) {
  if (capacity == named.workload_units.kind) return;
  throw InputError(
      fmt::format("a workload is {}, but a capacity is {}; give both a unit, or neither",
                  kind_text(named.workload_units.kind), kind_text(capacity)));
}

bool is_file(const std::string& text) {
  std::error_code unreadable;
  const bool could_be_list = text.find('=') != std::string::npos ||
                             is_measure(parts_between(text, ',').front()) ||
                             text.find_first_not_of("0123456789.,;eE+- ") == std::string::npos;
  return !could_be_list || std::filesystem::exists(text, unreadable);
}

/// "North=10,South=8" as the table that it stands for.
TextFile named_list_as_table(std::string list) {
  std::ranges::replace(list, ',', '\n');
  std::ranges::replace(list, '=', '\t');
  return {"--capacities", "machine\tcapacity\n" + list};
}

std::vector<double> listed_capacities(std::string_view list, const NamedInstance& named) {
  std::vector<double> capacities;
  for (std::size_t start = 0; start <= list.size();) {
    const std::size_t end = std::min(list.find_first_of(",;", start), list.size());
    const std::string_view item = trimmed(list.substr(start, end - start));
    // "1,050" and "100 200" each have a second reading.
    const bool grouped = item.find(' ') != std::string_view::npos ||
                         (item.size() > 1 && item[0] == '0' && item[1] != '.');
    const std::optional<Measure> capacity = parse_quantity(item, '.');
    if (!capacity || capacity->value.digits <= 0 ||
        (grouped && capacity->kind == AmountKind::plain)) {
      throw InputError(
          fmt::format("--capacities takes plain numbers above 0 with commas between them, not {}",
                      excerpt(item)));
    }
    expect_kind_of_workloads(capacity->kind, named);
    if (std::ranges::count(item, ':') == 1) {
      throw InputError(fmt::format(
          "the capacity {} could be hours or minutes; write 1:30:00 or 90m", excerpt(item)));
    }
    capacities.push_back(capacity->value.to_double());
    start = end + 1;
  }
  return capacities;
}

/// Rows go by name if the jobs' table names its machines, and otherwise in order.
std::vector<double> tabled_capacities(const TextFile& file, const Settings& options,
                                      NamedInstance& named) {
  std::vector<std::string>& machine_names = named.machine_names;
  const Table table = side_table(file, options);
  const auto headed = table.find_column({"capacity", "capacities"});
  const std::vector<std::size_t> columns = table.value_columns;
  if (!headed && columns.size() != 1) file.fail(0, "head the column of capacities 'capacity'");
  const std::size_t column = headed.value_or(columns.front());
  RealAmounts listed = table.reals({column}, "a capacity");
  expect_kind_of_workloads(listed.units.kind, named);
  std::vector<double> capacities = std::move(listed.columns[0]);
  for (std::size_t row = 0; row < table.rows(); ++row) {
    if (capacities[row] == 0) table.fail(row, column, "a capacity must be above 0");
  }
  const std::vector<std::string> names = table.row_names();
  if (machine_names.empty()) machine_names = names;
  if (names.empty() || names == machine_names) return capacities;

  std::vector<double> ordered(machine_names.size());
  for (std::size_t row = 0; row < table.rows(); ++row) {
    auto machine = std::ranges::find(machine_names, names[row]);
    if (machine == machine_names.end()) {
      machine = std::ranges::find(machine_names, lower_case(names[row]), lower_case);
    }
    if (machine == machine_names.end()) {
      table.fail(row, *table.name_column, unknown_name("machine", names[row], machine_names));
    }
    if (std::exchange(ordered[machine - machine_names.begin()], capacities[row]) != 0) {
      table.fail(row, *table.name_column, excerpt(*machine) + " has a capacity already");
    }
  }
  if (const auto gap = std::ranges::find(ordered, 0); gap != ordered.end()) {
    file.fail(0, excerpt(machine_names[gap - ordered.begin()]) + " has no capacity");
  }
  return ordered;
}

}  // namespace

NamedInstance read_job_table(const TextFile& file, const Settings& options) {
  const Table table(file, options, TableShape::matrix);
  std::vector<std::size_t> columns = table.value_columns;
  if (columns.size() < 2) file.fail(0, "each job needs a workload and a benefit");
  const std::size_t workload = workload_column(file, table, options);
  std::erase(columns, workload);
  NamedInstance named{.job_names = table.row_names()};
  RealAmounts workloads = table.reals({workload}, "a workload");
  RealAmounts benefits = table.reals(columns, "a benefit");
  note_unit(file, "workloads and capacities", workloads.units.kind);
  note_unit(file, "benefits", benefits.units.kind);
  named.instance.workloads.rows = std::move(workloads.columns);
  named.instance.benefits.rows = std::move(benefits.columns);
  named.benefit_style = benefits.units.style;
  named.workload_units = workloads.units;
  named.source =
      fmt::format("the column {} as workloads and {} as benefits", table.column_label(workload),
                  columns.size() == 1 ? table.column_label(columns[0]) : "the others");
  if (columns.size() > 1) named.machine_names = table.headings(columns);
  return named;
}

void read_capacities(const Settings& options, NamedInstance& named) {
  const std::string& text = options.text("capacities");
  Instance& instance = named.instance;
  if (is_file(text)) {
    const TextFile file = read_side_file(options, "capacities");
    instance.capacities = tabled_capacities(file, options, named);
    named.notes = file.named_notes();
  } else if (text.find('=') != std::string::npos) {
    instance.capacities = tabled_capacities(named_list_as_table(text), {}, named);
  } else {
    instance.capacities = listed_capacities(text, named);
  }
  const std::size_t rows = std::max(instance.workloads.rows.size(), instance.benefits.rows.size());
  if (rows > 1 && rows != instance.capacities.size()) {
    throw InputError(fmt::format("the jobs have numbers for {} machines, but --capacities gives {}",
                                 rows, instance.capacities.size()));
  }
}

}  // namespace fairgrid::fair_allocation
