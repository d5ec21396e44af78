#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <utility>

#include "algorithms/core/names.hpp"
#include "io/instances/fair_allocation.hpp"
#include "io/table/table.hpp"

namespace fairgrid::fair_allocation {
namespace {

/// The column that the user names, or whose heading says so, or else the first.
std::size_t workload_column(const TextFile& file, const Table& table, const Settings& options) {
  const std::vector<std::size_t> columns = table.value_columns();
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

std::vector<double> column_values(const Table& table, std::size_t column, std::string_view what) {
  std::vector<double> values(table.rows());
  for (std::size_t row = 0; row < table.rows(); ++row) values[row] = table.real(row, column, what);
  return values;
}

bool is_file(const std::string& text) {
  std::error_code unreadable;
  const bool could_be_list = text.find('=') != std::string::npos ||
                             text.find_first_not_of("0123456789.,;eE+- ") == std::string::npos;
  return !could_be_list || std::filesystem::exists(text, unreadable);
}

/// "North=10,South=8" as the table that it stands for.
TextFile named_list_as_table(std::string list) {
  std::ranges::replace(list, ',', '\n');
  std::ranges::replace(list, '=', '\t');
  return {"--capacities", "machine\tcapacity\n" + list};
}

std::vector<double> listed_capacities(std::string_view list) {
  std::vector<double> capacities;
  for (std::size_t start = 0; start <= list.size();) {
    const std::size_t end = std::min(list.find_first_of(",;", start), list.size());
    const std::string_view item = trimmed(list.substr(start, end - start));
    // "1,050" and "100 200" each have a second reading.
    const bool grouped = item.find(' ') != std::string_view::npos ||
                         (item.size() > 1 && item[0] == '0' && item[1] != '.');
    const std::optional<Decimal> capacity = parse_amount(item, '.');
    if (grouped || !capacity || capacity->digits <= 0) {
      throw InputError(
          fmt::format("--capacities takes plain numbers above 0 with commas between them, not {}",
                      excerpt(item)));
    }
    capacities.push_back(capacity->to_double());
    start = end + 1;
  }
  return capacities;
}

/// Rows go by name if the jobs' table names its machines, and otherwise in order.
std::vector<double> tabled_capacities(const TextFile& file, const Settings& options,
                                      std::vector<std::string>& machine_names) {
  const Table table = side_table(file, options);
  const auto headed = table.find_column({"capacity", "capacities"});
  const std::vector<std::size_t> columns = table.value_columns();
  if (!headed && columns.size() != 1) file.fail(0, "head the column of capacities 'capacity'");
  const std::size_t column = headed.value_or(columns.front());
  std::vector<double> capacities = column_values(table, column, "a capacity");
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
      table.fail(row, *table.name_column(), unknown_name("machine", names[row], machine_names));
    }
    if (std::exchange(ordered[machine - machine_names.begin()], capacities[row]) != 0) {
      table.fail(row, *table.name_column(), excerpt(*machine) + " has a capacity already");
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
  std::vector<std::size_t> columns = table.value_columns();
  if (columns.size() < 2) file.fail(0, "each job needs a workload and a benefit");
  const std::size_t workload = workload_column(file, table, options);
  std::erase(columns, workload);
  NamedInstance named{.job_names = table.row_names()};
  named.instance.workloads.rows = {column_values(table, workload, "a workload")};
  for (const std::size_t column : columns) {
    named.instance.benefits.rows.push_back(column_values(table, column, "a benefit"));
  }
  if (columns.size() > 1) named.machine_names = table.headings(columns);
  return named;
}

void read_capacities(const Settings& options, NamedInstance& named) {
  const std::string& text = options.text("capacities");
  Instance& instance = named.instance;
  if (is_file(text)) {
    const TextFile file = read_text_file(text);
    instance.capacities = tabled_capacities(file, options, named.machine_names);
    named.notes = file.named_notes();
  } else if (text.find('=') != std::string::npos) {
    instance.capacities = tabled_capacities(named_list_as_table(text), {}, named.machine_names);
  } else {
    instance.capacities = listed_capacities(text);
  }
  const std::size_t rows = std::max(instance.workloads.rows.size(), instance.benefits.rows.size());
  if (rows > 1 && rows != instance.capacities.size()) {
    throw InputError(fmt::format("the jobs have numbers for {} machines, but --capacities gives {}",
                                 rows, instance.capacities.size()));
  }
}

}  // namespace fairgrid::fair_allocation
