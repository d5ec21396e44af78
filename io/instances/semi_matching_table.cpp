#include <fmt/format.h>

#include <unordered_map>

#include "algorithms/core/errors.hpp"
#include "io/instances/semi_matching.hpp"
#include "io/table/table.hpp"

namespace fairgrid::semi_matching {
namespace {

std::vector<std::string_view> job_words() { return {"job", "task"}; }
std::vector<std::string_view> machine_words() { return {"machine", "server", "worker"}; }

/// Numbers names in the order in which they first appear.
class Numbering {
 public:
  explicit Numbering(std::vector<std::string>& names) : names_(names) {
    for (int number = 0; number < std::ssize(names); ++number) numbers_[names[number]] = number;
  }

  int operator()(std::string_view name) {
    const auto [entry, is_new] = numbers_.try_emplace(std::string(name), names_.size());
    if (is_new) names_.emplace_back(name);
    return entry->second;
  }

 private:
  std::vector<std::string>& names_;
  std::unordered_map<std::string, int> numbers_;
};

/// The columns of jobs and of machines: by their headings, or else in that order.
std::pair<std::size_t, std::size_t> edge_columns(const TextFile& file, const Table& table) {
  const auto job = table.find_column(job_words());
  const auto machine = table.find_column(machine_words());
  if (job && machine && job != machine) {
    if (table.columns() > 2) {
      file.note(table.top_line(),
                fmt::format("only the columns {} and {} are read", excerpt(table.heading(*job)),
                            excerpt(table.heading(*machine))));
    }
    return {*job, *machine};
  }
  if (table.columns() != 2) {
    file.fail(table.top_line(),
              fmt::format("expected two columns, a job and a machine that it may use, but there "
                          "are {}; among more, head those two 'job' and 'machine'",
                          table.columns()));
  }
  if (heads_amounts(table.heading(1))) {
    file.fail(table.top_line(), fmt::format("expected a job and a machine that it may use in each "
                                            "row, but the column {} holds amounts",
                                            excerpt(table.heading(1))));
  }
  if (job != machine && (job == 1U || machine == 0U)) return {1, 0};
  return {0, 1};
}

/// The column that names the machines in a table of times. Their names may be numbers.
std::optional<std::size_t> naming_column(const Table& table) {
  if (table.name_column() || table.columns() != 2) return table.name_column();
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

std::vector<double> times_in_order(const Table& table, std::size_t column) {
  std::vector<double> times(table.rows());
  for (std::size_t row = 0; row < times.size(); ++row)
    times[row] = table.real(row, column, "a time");
  return times;
}

/// The rows may name machines that no job uses, but must name all that one does.
std::vector<double> times_by_name(const TextFile& file, const Table& table, std::size_t names,
                                  std::size_t column, std::vector<std::string>& machine_names) {
  constexpr double missing = -1;
  Numbering machine_number(machine_names);
  std::vector<double> times(machine_names.size() + table.rows(), missing);
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const std::string_view name = table.cell(row, names);
    if (name.empty()) table.fail(row, names, "the machine has no name");
    double& time = times[machine_number(name)];
    if (time != missing) table.fail(row, names, excerpt(name) + " is listed twice");
    time = table.real(row, column, "a time");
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
  const auto [job_column, machine_column] = edge_columns(file, table);
  NamedInstance named;
  Numbering job_number(named.job_names);
  Numbering machine_number(named.machine_names);
  std::vector<Edge> edges;
  std::vector<std::size_t> first_rows;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    if (table.cell(row, job_column).empty()) table.fail(row, job_column, "the job has no name");
    const int job = job_number(table.cell(row, job_column));
    first_rows.resize(named.job_names.size(), row);
    const std::string_view machine = table.cell(row, machine_column);
    if (!machine.empty()) edges.emplace_back(job, machine_number(machine));
  }
  if (edges.empty()) file.fail(table.line(0), "no job has a machine");
  named.instance = instance_of_edges(std::ssize(named.job_names), std::ssize(named.machine_names),
                                     std::move(edges));
  if (options.flag("skip_unassignable")) return named;
  for (int job = 0; job < named.instance.jobs(); ++job) {
    if (named.instance.eligible(job).empty()) {
      table.fail(first_rows[job], machine_column,
                 unassignable("job " + excerpt(named.job_names[job])));
    }
  }
  return named;
}

void read_machine_times(const Settings& options, NamedInstance& named) {
  Instance& instance = named.instance;
  if (instance.cost.kind == Cost::Kind::table) {
    throw InputError("--machine-times does not go with a table of marginal costs");
  }
  const TextFile file = read_text_file(options.text("machine_times"));
  const Table table = side_table(file, options);
  const std::optional<std::size_t> names = naming_column(table);
  const std::size_t column =
      names && table.columns() == 2 ? 1 - *names : table.only_value_column("the time");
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
  instance.cost.times = known.empty() ? times_in_order(table, column)
                                      : times_by_name(file, table, *names, column, known);
  instance.machines = static_cast<int>(instance.cost.times.size());
  named.notes = file.named_notes();
}

}  // namespace fairgrid::semi_matching
