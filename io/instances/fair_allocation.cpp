#include "io/instances/fair_allocation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "algorithms/core/names.hpp"
#include "io/instances/outline.hpp"
#include "io/instances/summary.hpp"
#include "io/table/amount_style.hpp"
#include "io/table/input_file.hpp"
#include "io/text/json.hpp"
#include "io/text/scanner.hpp"

namespace fairgrid::fair_allocation {
namespace {

/// Equal rows become one, so that the same instance has the same key in every form.
void share_equal_rows(JobValues& values) {
  if (std::ranges::adjacent_find(values.rows, std::not_equal_to{}) == values.rows.end()) {
    values.rows.resize(1);
  }
}

/// Where a workload depends on the machine, its least counts.
double total_workload(const Instance& instance) {
  std::vector<double> least = instance.workloads.rows.front();
  for (const auto& row : instance.workloads.rows) {
    std::ranges::transform(least, row, least.begin(), std::ranges::min);
  }
  return std::accumulate(least.begin(), least.end(), 0.0);
}

std::string amount_in(const std::string& style, double amount) {
  return style.empty() ? fmt::format("{:.10g}", amount) : styled_amount(amount, style);
}

ScheduleView view(const Instance& instance, SolutionView machine_of, const std::string& work_style,
                  const std::string& benefit_style) {
  std::vector<double> loads(instance.machines());
  std::vector<double> benefits(instance.machines());
  for (int job = 0; job < instance.jobs(); ++job) {
    const int machine = machine_of[job];
    if (machine < 0) continue;
    loads[machine] += instance.workload(machine, job);
    benefits[machine] += instance.benefit(machine, job);
  }
  ScheduleView shown{.objective_name = "lowest score (benefit / capacity)"};
  for (int machine = 0; machine < instance.machines(); ++machine) {
    const double capacity = instance.capacities[machine];
    shown.loads.push_back(benefits[machine] / capacity);
    shown.remarks.push_back(
        fmt::format("benefit {}, {} of {} used", amount_in(benefit_style, benefits[machine]),
                    amount_in(work_style, loads[machine]), amount_in(work_style, capacity)));
  }
  shown.footnote =
      "total benefit: " + amount_in(benefit_style, std::reduce(benefits.begin(), benefits.end()));
  return shown;
}

LoadedInstance completed(NamedInstance named, const Settings& options) {
  if (options.has("capacities")) read_capacities(options, named);
  validate(named.instance);
  share_equal_rows(named.instance.workloads);
  share_equal_rows(named.instance.benefits);
  std::string summary = summary_text(
      named.instance.jobs(), named.instance.machines(), named.source,
      fmt::format("a workload of {}{}", named.instance.workloads.shared() ? "" : "at least ",
                  styled_amount(total_workload(named.instance), named.workload_units.style)));
  return {.instance = std::move(named.instance),
          .job_names = std::move(named.job_names),
          .machine_names = std::move(named.machine_names),
          .notes = std::move(named.notes),
          .summary = std::move(summary),
          .view = [work = named.workload_units.style, benefit = named.benefit_style](
                      const Instance& instance, SolutionView machine_of) {
            return view(instance, machine_of, work, benefit);
          }};
}

/// `source` is a JsonValue or a Scanner.
template <class Source>
double read_amount(Source&& source, std::string_view what) {
  const double amount = source.real(what);
  if (amount < 0) source.fail(fmt::format("{} must not be negative", what));
  return amount + 0.0;
}

template <class Source>
double read_capacity(Source&& source) {
  const double capacity = source.real("a capacity");
  if (capacity <= 0) source.fail("a capacity must be above 0");
  return capacity;
}

JobValues read_job_values(const std::vector<JsonValue>& jobs, std::size_t machines,
                          std::string_view what) {
  JobValues values;
  values.rows.resize(std::ranges::any_of(jobs, &JsonValue::is_array) ? machines : 1);
  for (const JsonValue job : jobs) {
    if (!job.is_array()) {
      for (auto& row : values.rows) row.push_back(read_amount(job, what));
      continue;
    }
    const std::vector<JsonValue> items = job.items(what);
    if (items.size() != machines) {
      job.fail(
          fmt::format("expected {} for each of {} machines, not {}", what, machines, items.size()));
    }
    for (std::size_t machine = 0; machine < machines; ++machine) {
      values.rows[machine].push_back(read_amount(items[machine], what));
    }
  }
  return values;
}

LoadedInstance read_json(const TextFile& file, const Settings& options) {
  const JsonDocument document(file);
  const JsonValue root = document.root();
  root.allow_keys({"capacities", "workloads", "benefits"});
  Instance instance;
  for (const JsonValue capacity : root.at("capacities").items("capacities")) {
    instance.capacities.push_back(read_capacity(capacity));
  }
  const std::vector<JsonValue> workloads = root.at("workloads").items("workloads");
  const std::vector<JsonValue> benefits = root.at("benefits").items("benefits");
  if (benefits.size() != workloads.size()) {
    root.at("benefits")
        .fail(fmt::format("there are {} workloads, but {} benefits", workloads.size(),
                          benefits.size()));
  }
  validate_size(workloads.size(), instance.capacities.size());
  instance.workloads = read_job_values(workloads, instance.capacities.size(), "a workload");
  instance.benefits = read_job_values(benefits, instance.capacities.size(), "a benefit");
  return completed({.instance = std::move(instance), .source = "the JSON form"}, options);
}

/// "m n", m rows of benefits, m rows of workloads, and the m capacities.
Instance scan_assignment_problem(Scanner& scanner) {
  const auto machines = scanner.integer("the number of machines", 1, most_machines);
  const auto jobs = scanner.integer("the number of jobs", 1, most_jobs);
  scanner.expect_room_for(machines * (2 * jobs + 1), "numbers");
  const auto scan_rows = [&](std::string_view what) {
    JobValues values{std::vector(machines, std::vector<double>(jobs))};
    for (auto& row : values.rows) {
      for (double& value : row) value = read_amount(scanner, what);
    }
    return values;
  };
  Instance instance;
  instance.benefits = scan_rows("a benefit");
  instance.workloads = scan_rows("a workload");
  instance.capacities.resize(machines);
  for (double& capacity : instance.capacities) capacity = read_capacity(scanner);
  return instance;
}

/// How many whole numbers stand on the scanner's next line, or 0 if anything else does.
int whole_numbers_on_line(Scanner& scanner) {
  int count = 0;
  for (bool more = !scanner.at_end(); more; more = !scanner.at_line_end(), ++count) {
    if (scanner.word("a number").find_first_not_of("0123456789") != std::string_view::npos)
      return 0;
  }
  return count;
}

/// Whether the file begins with the number of its problems.
bool is_collection(const TextFile& file) {
  Scanner probe(file);
  const int on_first_line = whole_numbers_on_line(probe);
  return on_first_line == 1 && whole_numbers_on_line(probe) == 2;
}

bool looks_like_or_library(const TextFile& file, const Settings& options) {
  Scanner probe(file);
  // Two columns with blanks between them are a table, if capacities come with them.
  return is_collection(file) || (whole_numbers_on_line(probe) == 2 &&
                                 (whole_numbers_on_line(probe) != 2 || !options.has("capacities")));
}

bool has_or_library_outline(const TextFile& file) {
  const auto [numbers, widths] = outline_of(file).value_or(Outline{});
  return widths[0] == 2 && widths[1] > 2 &&
         count_whole_numbers(file) == 2 + numbers[0] * (2 * numbers[1] + 1);
}

/// One problem, or their number and that many.
LoadedInstance read_or_library(const TextFile& file, const Settings& options) {
  Scanner scanner(file);
  const auto count =
      is_collection(file) ? scanner.integer("the number of problems", 1, most_jobs) : 1;
  const auto wanted = options.has("number") ? options.integer("number") : 1;
  if (wanted > count || (count > 1 && !options.has("number"))) {
    file.fail(0, fmt::format("choose a problem from 1 to {} with --number", count));
  }
  Instance chosen;
  for (int number = 1; number <= count; ++number) {
    Instance instance = scan_assignment_problem(scanner);
    if (number == wanted) chosen = std::move(instance);
  }
  scanner.expect_end();
  return completed({.instance = std::move(chosen), .source = "the form of the OR-Library"},
                   options);
}

LoadedInstance read_table(const TextFile& file, const Settings& options) {
  NamedInstance named = read_job_table(file, options);
  if (!options.has("capacities")) {
    file.fail(0, "give the machines' capacities with --capacities, as a list or a file");
  }
  return completed(std::move(named), options);
}

std::string values_json(const JobValues& values) {
  if (values.shared()) return join(values.rows.front(), ", ");
  std::string json;
  std::vector<double> column(values.rows.size());
  for (std::size_t job = 0; job < values.rows.front().size(); ++job) {
    std::ranges::transform(values.rows, column.begin(), [&](const auto& row) { return row[job]; });
    json += fmt::format("{}[{}]", job == 0 ? "" : ", ", join(column, ", "));
  }
  return json;
}

std::string to_json(const Instance& instance) {
  return fmt::format(R"({{"capacities": [{}], "workloads": [{}], "benefits": [{}]}})",
                     join(instance.capacities, ", "), values_json(instance.workloads),
                     values_json(instance.benefits));
}

}  // namespace
}  // namespace fairgrid::fair_allocation

fairgrid::Forms fairgrid::fair_allocation_forms() {
  using namespace fair_allocation;
  return {
      .readers = {json_form(read_json),
                  {read_or_library, looks_like_or_library, has_or_library_outline},
                  {read_table}},
      .options = with_table_options(
          {Parameter::path("capacities",
                           "a list such as 40,32.5 or North=40,South=32.5, or a table of machines"),
           side_sheet_option("capacities"),
           Parameter::text("workload", "the heading of the column of workloads"),
           Parameter::integer("number", "which problem of an OR-Library file, from 1", 1,
                              most_jobs)}),
      .write = to_json,
      .view = [](const Instance& instance, SolutionView machine_of) {
        return view(instance, machine_of, "", "");
      }};
}
