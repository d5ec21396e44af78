#include <fmt/format.h>

#include "algorithms/core/problem.hpp"
#include "algorithms/unrelated_machines/instance.hpp"
#include "io/instances/forms.hpp"
#include "io/instances/outline.hpp"
#include "io/instances/summary.hpp"
#include "io/table/numbering.hpp"
#include "io/table/table.hpp"
#include "io/text/json.hpp"
#include "io/text/scanner.hpp"

namespace fairgrid::unrelated_machines {
namespace {

static_assert(ScaledAmounts::empty == forbidden);

bool has_machine(const Instance& instance, int job) {
  for (int machine = 0; machine < instance.machines; ++machine) {
    if (instance.allows(job, machine)) return true;
  }
  return false;
}

LoadedInstance validated(Instance instance, std::string_view source, LoadedInstance loaded = {}) {
  validate(instance);
  std::vector<Time> shortest(instance.jobs(), largest_exact_integer);
  for (int job = 0; job < instance.jobs(); ++job) {
    for (int machine = 0; machine < instance.machines; ++machine) {
      if (instance.allows(job, machine))
        shortest[job] = std::min(shortest[job], instance.time(job, machine));
    }
  }
  loaded.summary =
      summary_text(instance.jobs(), instance.machines, source, total_text(shortest, loaded)) +
      " at their shortest times";
  loaded.instance = std::move(instance);
  return loaded;
}

LoadedInstance read_json(const TextFile& file, const Settings& /*options*/) {
  const JsonDocument document(file);
  const JsonValue root = document.root();
  root.allow_keys({"times"});
  const std::vector<JsonValue> rows = root.at("times").items("times");
  if (rows.empty()) root.at("times").fail("times has no jobs");
  Instance instance;
  for (int job = 0; job < std::ssize(rows); ++job) {
    const std::vector<JsonValue> row = rows[job].items("a job's times");
    if (row.empty()) rows[job].fail(fmt::format("job {} has no times", job));
    if (job == 0) instance.machines = static_cast<int>(row.size());
    if (std::ssize(row) != instance.machines) {
      rows[job].fail(fmt::format("job {} has {} times, but job 0 has {}; null forbids a machine",
                                 job, row.size(), instance.machines));
    }
    for (const JsonValue time : row) {
      instance.times.push_back(time.is_null() ? forbidden
                                              : time.integer("a time", 0, largest_exact_integer));
    }
    if (!has_machine(instance, job))
      rows[job].fail(fmt::format("job {} has no machine that can run it", job));
  }
  return validated(std::move(instance), "the JSON form");
}

/// Three whole numbers on one line, then one on the next, which no table can begin with.
bool looks_like_fanjul_ruiz(const TextFile& file, const Settings& /*options*/) {
  Scanner scanner(file);
  for (const int numbers : {3, 1}) {
    if (scanner.at_end()) return false;
    for (int count = 0; count < numbers; ++count) {
      if (scanner.at_line_end() ||
          scanner.word("a number").find_first_not_of("0123456789") != std::string_view::npos)
        return false;
    }
    if (!scanner.at_line_end()) return false;
  }
  return true;
}

bool has_fanjul_ruiz_outline(const TextFile& file) {
  const auto [numbers, widths] = outline_of(file).value_or(Outline{});
  return widths[0] == 3 && widths[1] == 1 && numbers[2] == 1 && numbers[3] == numbers[1] &&
         widths[2] == 2 * numbers[1] && count_whole_numbers(file);
}

void read_pairs(Scanner& scanner, int job, std::span<Time> row) {
  for (std::size_t pair = 0; pair < row.size(); ++pair) {
    if (pair > 0 && scanner.at_line_end()) {
      scanner.fail(
          fmt::format("job {} has {} of its {} pairs of machine and time", job, pair, row.size()));
    }
    const auto machine = scanner.integer("a machine", 0, std::ssize(row) - 1);
    if (row[machine] != forbidden)
      scanner.fail(fmt::format("job {} lists machine {} twice", job, machine));
    if (scanner.at_line_end())
      scanner.fail(fmt::format("job {} has no time for machine {}", job, machine));
    row[machine] = scanner.integer("a time", 0, largest_exact_integer);
  }
  if (!scanner.at_line_end())
    scanner.fail(fmt::format("job {} has more than {} pairs", job, row.size()));
}

/// "n m 1", "m", then a line for each job with m pairs of machine and time.
LoadedInstance read_fanjul_ruiz(const TextFile& file, const Settings& /*options*/) {
  Scanner scanner(file);
  const auto jobs = scanner.integer("the number of jobs", 1, most_jobs);
  Instance instance;
  instance.machines = scanner.integer("the number of machines", 1, most_machines);
  scanner.integer("the number of stages", 1, 1);
  if (scanner.integer("the number of machines", 1, most_machines) != instance.machines) {
    scanner.fail(fmt::format("expected the number of machines, {}, again", instance.machines));
  }
  scanner.expect_room_for(jobs * instance.machines, "times");
  instance.times.assign(jobs * instance.machines, forbidden);
  for (int job = 0; job < jobs; ++job) {
    read_pairs(scanner, job,
               std::span(instance.times).subspan(job * instance.machines, instance.machines));
  }
  scanner.expect_end();
  return validated(std::move(instance), "the form of Fanjul-Peyro and Ruiz");
}

void refuse_other_tables(const TextFile& file, const Table& table) {
  const std::vector<std::size_t> columns = table.value_columns;
  const auto refuse = [&](std::string_view cause) {
    file.fail(table.top_line(),
              fmt::format("{}; expected a row for each job and a column of times for each machine, "
                          "or else --job-column and --machine-column",
                          cause));
  };
  if (columns.empty()) refuse("no column holds times");
  for (const std::size_t column : columns) {
    const std::string_view heading = table.heading(column);
    if (!heads_amounts(heading)) continue;
    if (columns.size() == 1) refuse(excerpt(heading) + " is no machine");
    file.note(table.top_line(), excerpt(heading) + " is taken for a machine");
  }
  const auto names = table.name_column;
  if (names && has_only_words(table.heading(*names), {"machine", "server", "worker"})) {
    refuse("the rows are machines");
  }
}

/// Whether no machine's load can pass 2^53, given the machine of each time.
template <class MachineOf>
bool loads_fit(const ScaledAmounts& times, std::size_t machines, MachineOf machine_of) {
  std::vector<Time> loads(machines);
  for (std::size_t index = 0; index < times.values.size(); ++index) {
    Time& load = loads[machine_of(index)];
    load += std::max<Time>(times.values[index], 0);
    if (load > largest_exact_integer) return false;
  }
  return true;
}

/// A row for each pair. A pair with no row is not allowed.
LoadedInstance read_long_table(const Table& table, PairColumns columns) {
  LoadedInstance loaded;
  Numbering job_number(loaded.job_names);
  Numbering machine_number(loaded.machine_names);
  std::vector<std::pair<int, int>> pairs;
  std::vector<std::size_t> first_rows;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    for (const std::size_t column : {columns.job, columns.machine}) {
      if (table.cell(row, column).empty()) table.fail(row, column, "the name is missing");
    }
    pairs.emplace_back(job_number(table.cell(row, columns.job)),
                       machine_number(table.cell(row, columns.machine)));
    first_rows.resize(loaded.job_names.size(), row);
  }
  const std::size_t machines = loaded.machine_names.size();
  validate_size(std::ssize(loaded.job_names), std::ssize(loaded.machine_names));
  const std::size_t column = only_value_column(table, "the time");
  const ScaledAmounts times =
      table.amounts({column}, "a time", EmptyCells::allowed, [&](const ScaledAmounts& exact) {
        return loads_fit(exact, machines, [&](std::size_t row) { return pairs[row].second; });
      });
  Instance instance{static_cast<int>(machines),
                    std::vector(loaded.job_names.size() * machines, forbidden)};
  std::vector<bool> listed(instance.times.size());
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const auto [job, machine] = pairs[row];
    if (listed[job * machines + machine]) {
      table.fail(row, columns.machine,
                 fmt::format("job {} has a time on {} already", excerpt(loaded.job_names[job]),
                             excerpt(loaded.machine_names[machine])));
    }
    listed[job * machines + machine] = true;
    instance.times[job * machines + machine] = times.values[row];
  }
  for (int job = 0; job < instance.jobs(); ++job) {
    if (has_machine(instance, job)) continue;
    table.fail(
        first_rows[job], column,
        fmt::format("job {} has no machine that can run it", excerpt(loaded.job_names[job])));
  }
  loaded.decimals = times.decimals;
  loaded.amount_style = times.units.style;
  return validated(std::move(instance),
                   fmt::format("the columns {}, {} and {} as job, machine and time",
                               table.column_label(columns.job), table.column_label(columns.machine),
                               table.column_label(column)),
                   std::move(loaded));
}

LoadedInstance read_table(const TextFile& file, const Settings& options) {
  const Table table(file, options, TableShape::matrix, LongForm::allowed);
  if (table.pairs) return read_long_table(table, *table.pairs);
  if (options.has("column"))
    file.fail(0, "--column picks a long table's times; say --job-column and --machine-column too");
  ask_about_counts(table, table.rows() - 1, table.columns());
  refuse_other_tables(file, table);
  const std::vector<std::size_t> columns = table.value_columns;
  validate_size(static_cast<std::int64_t>(table.rows()), std::ssize(columns));
  ScaledAmounts times =
      table.amounts(columns, "a time", EmptyCells::allowed, [&](const ScaledAmounts& exact) {
        return loads_fit(exact, columns.size(),
                         [&](std::size_t index) { return index % columns.size(); });
      });
  Instance instance{static_cast<int>(columns.size()), std::move(times.values)};
  LoadedInstance loaded{.job_names = table.row_names(),
                        .machine_names = table.headings(columns),
                        .decimals = times.decimals,
                        .amount_style = times.units.style};
  for (int job = 0; job < instance.jobs(); ++job) {
    if (has_machine(instance, job)) continue;
    const std::string name =
        loaded.job_names.empty() ? std::to_string(job) : excerpt(loaded.job_names[job]);
    table.fail(
        job, columns.front(),
        fmt::format("job {} has no machine that can run it: all its times are empty{}", name,
                    job == 0 && !table.has_header() ? "; --skip-lines passes over titles" : ""));
  }
  return validated(std::move(instance), "a matrix with a row for each job", std::move(loaded));
}

ScheduleView view(const Instance& instance, SolutionView machine_of) {
  std::vector<double> loads(instance.machines);
  for (int job = 0; job < instance.jobs(); ++job) {
    loads[machine_of[job]] += static_cast<double>(instance.time(job, machine_of[job]));
  }
  return {.objective_name = "makespan", .loads = std::move(loads)};
}

std::string to_json(const Instance& instance) {
  std::string json = R"({"times": [)";
  for (int job = 0; job < instance.jobs(); ++job) {
    json += job == 0 ? "[" : ", [";
    for (int machine = 0; machine < instance.machines; ++machine) {
      if (machine > 0) json += ", ";
      json += instance.allows(job, machine) ? std::to_string(instance.time(job, machine)) : "null";
    }
    json += ']';
  }
  return json + "]}";
}

}  // namespace

}  // namespace fairgrid::unrelated_machines

fairgrid::Forms fairgrid::unrelated_machines_forms() {
  using namespace unrelated_machines;
  return {.readers = {json_form(read_json),
                      {read_fanjul_ruiz, looks_like_fanjul_ruiz, has_fanjul_ruiz_outline},
                      {read_table}},
          .options = with_table_options(with_pair_options({column_option()})),
          .write = to_json,
          .view = view};
}
