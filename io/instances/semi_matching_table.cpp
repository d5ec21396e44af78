#include <fmt/format.h>

#include <unordered_set>

#include "algorithms/core/errors.hpp"
#include "io/instances/semi_matching.hpp"
#include "io/instances/semi_matching_cells.hpp"
#include "io/table/input_file.hpp"
#include "io/table/numbering.hpp"

namespace fairgrid::semi_matching {
namespace {

/// A list of edges often opens with the numbers of jobs and of machines or edges.
void ask_about_counts(const Table& table) {
  if (table.has_header() || !plain_count(table.cell(0, 0))) return;
  std::unordered_set<std::string_view> jobs;
  std::unordered_set<std::string_view> machines;
  for (std::size_t row = 1; row < table.rows(); ++row) {
    jobs.insert(table.cell(row, 0));
    machines.insert(table.cell(row, 1));
  }
  ask_about_counts(table, jobs.size(), machines.size());
  ask_about_counts(table, jobs.size(), table.rows() - 1);
}

/// The column that names the machines in a table of times. Their names may be numbers.
std::optional<std::size_t> naming_column(const Table& table) {
  if (table.name_column || table.columns() != 2) return table.name_column;
  return heads_amounts(table.heading(0)) ? 1 : 0;
}

/// The names by which a table of times refers to machines that have none: their numbers, from 0 or
/// from 1. If it uses other names, its rows stand for the machines in order.
std::vector<std::string> numbers_as_names(const Table& table, std::size_t names, int machines) {
  int first = 1;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const std::string_view name = table.cell(row, names);
    if (name.find_first_not_of("0123456789") != std::string_view::npos) return {};
    if (name == "0") first = 0;
  }
  std::vector<std::string> numbers(machines);
  for (int machine = 0; machine < machines; ++machine)
    numbers[machine] = std::to_string(first + machine);
  return numbers;
}

/// The rows may name machines that no job uses, but must name all that one does.
std::vector<double> times_by_name(const TextFile& file, const Table& table, std::size_t names,
                                  const std::vector<double>& listed,
                                  std::vector<std::string>& machine_names) {
  constexpr double missing = -1;
  Numbering machine_number(machine_names);
  std::vector<double> times(machine_names.size() + table.rows(), missing);
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const std::string_view name = table.cell(row, names);
    if (name.empty()) table.fail(row, names, "the machine has no name");
    double& time = times[machine_number(name)];
    if (time != missing) table.fail(row, names, excerpt(name) + " is listed twice");
    time = listed[row];
  }
  times.resize(machine_names.size());
  for (std::size_t machine = 0; machine < times.size(); ++machine) {
    if (times[machine] == missing) {
      file.fail(0, fmt::format("machine {} has no time", excerpt(machine_names[machine])));
    }
  }
  return times;
}

}  // namespace

NamedInstance read_edge_table(const TextFile& file, const Settings& options) {
  const Table table(file, options, TableShape::names);
  ask_about_counts(table);
  NamedInstance named;
  Numbering job_number(named.job_names);
  Numbering machine_number(named.machine_names);
  std::vector<Edge> edges;
  std::vector<std::size_t> first_rows;
  named.source = for_each_pair(
      file, table, options, [&](std::size_t row, std::string_view job, std::string_view machine) {
        const bool same_job = !named.job_names.empty() && job == named.job_names.back();
        const int job_index = job.empty() ? -1
                              : same_job  ? static_cast<int>(first_rows.size()) - 1
                                          : job_number(job);
        first_rows.resize(named.job_names.size(), row);
        const int machine_index = machine.empty() ? -1 : machine_number(machine);
        if (job_index >= 0 && machine_index >= 0) edges.emplace_back(job_index, machine_index);
      });
  if (edges.empty()) file.fail(table.line(0), "no job has a machine");
  named.instance = instance_of_edges(std::ssize(named.job_names), std::ssize(named.machine_names),
                                     std::move(edges));
  if (options.flag("skip_unassignable")) return named;
  for (int job = 0; job < named.instance.jobs(); ++job) {
    if (named.instance.eligible(job).empty()) {
      file.fail(table.line(first_rows[job]), unassignable("job " + excerpt(named.job_names[job])));
    }
  }
  return named;
}

void read_machine_times(const Settings& options, NamedInstance& named) {
  Instance& instance = named.instance;
  if (instance.cost.kind == Cost::Kind::table) {
    throw InputError("--machine-times does not go with a table of marginal costs");
  }
  const TextFile file = read_side_file(options, "machine_times");
  const Table table = side_table(file, options);
  const std::optional<std::size_t> names = naming_column(table);
  const std::size_t column =
      names && table.columns() == 2 ? 1 - *names : only_value_column(table, "the time");
  std::vector<std::string> numbers;
  if (named.machine_names.empty()) {
    if (table.rows() != static_cast<std::size_t>(instance.machines)) {
      file.fail(0,
                fmt::format("there are {} times for {} machines", table.rows(), instance.machines));
    }
    if (names) numbers = numbers_as_names(table, *names, instance.machines);
  } else if (!names) {
    file.fail(0, "expected each machine's name beside its time");
  }
  std::vector<std::string>& known = numbers.empty() ? named.machine_names : numbers;
  const RealAmounts times = table.reals({column}, "a time");
  instance.cost.times = known.empty() ? times.columns[0]
                                      : times_by_name(file, table, *names, times.columns[0], known);
  if (instance.cost.kind == Cost::Kind::completion) named.time_style = times.units.style;
  instance.machines = static_cast<int>(instance.cost.times.size());
  named.notes = file.named_notes();
}

}  // namespace fairgrid::semi_matching
