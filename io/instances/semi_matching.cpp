#include "io/instances/semi_matching.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "io/instances/semi_matching_cells.hpp"
#include "io/instances/summary.hpp"
#include "io/table/amount_style.hpp"
#include "io/table/input_file.hpp"
#include "io/text/json.hpp"
#include "io/text/units.hpp"

namespace fairgrid::semi_matching {

Instance instance_of_edges(int jobs, int machines, std::vector<Edge> edges) {
  std::ranges::sort(edges);
  edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
  Instance instance{.machines = machines, .first_edge = std::vector<std::int32_t>(jobs + 1)};
  instance.edges.reserve(edges.size());
  for (const auto& [job, machine] : edges) {
    ++instance.first_edge[job + 1];
    instance.edges.push_back(machine);
  }
  std::partial_sum(instance.first_edge.begin(), instance.first_edge.end(),
                   instance.first_edge.begin());
  instance.cost.times.assign(machines, 1);
  return instance;
}

std::int64_t most_declared(const TextFile& file) { return 1'000'000 + std::ssize(file.text); }

std::string unassignable(std::string_view job) {
  return fmt::format("{} has no machine; say --skip-unassignable to leave such jobs out", job);
}

namespace {

ScheduleView view(const Instance& instance, SolutionView machine_of, const std::string& style) {
  std::vector<int> held = instance.initial_loads;
  held.resize(instance.machines);
  for (const int machine : machine_of) {
    if (machine >= 0) ++held[machine];
  }
  const bool summed = instance.goal == Goal::sum;
  if (instance.cost.kind != Cost::Kind::completion) {
    return {.objective_name = summed ? "total cost" : "largest marginal cost",
            .loads = {held.begin(), held.end()}};
  }
  ScheduleView shown{.objective_name = summed ? "total completion time" : "makespan"};
  for (int machine = 0; machine < instance.machines; ++machine) {
    const double time = instance.cost.times[machine];
    shown.loads.push_back(time * held[machine]);
    shown.remarks.push_back(fmt::format(
        "{} x {}", held[machine], style.empty() ? to_text(time) : styled_amount(time, style)));
  }
  return shown;
}

LoadedInstance completed(NamedInstance named, const Settings& options) {
  Instance& instance = named.instance;
  if (options.has("machine_times")) read_machine_times(options, named);
  if (options.has("goal")) instance.goal = options.text("goal") == "max" ? Goal::max : Goal::sum;
  int skipped = 0;
  for (int job = 0; job < instance.jobs(); ++job) skipped += instance.eligible(job).empty() ? 1 : 0;
  instance.skip_unassignable = skipped > 0;
  validate(instance);
  std::string summary = summary_text(instance.jobs(), instance.machines, named.source,
                                     count_text(std::ssize(instance.edges), "allowed pair"));
  LoadedInstance loaded{.instance = std::move(instance),
                        .job_names = std::move(named.job_names),
                        .machine_names = std::move(named.machine_names),
                        .notes = std::move(named.notes),
                        .amount_style = std::move(named.time_style),
                        .summary = std::move(summary)};
  loaded.view = [style = loaded.amount_style](const Instance& read, SolutionView machine_of) {
    return view(read, machine_of, style);
  };
  if (skipped > 0) {
    loaded.notes.push_back(
        fmt::format("left out {} job{} with no machine", skipped, skipped == 1 ? "" : "s"));
  }
  return loaded;
}

LoadedInstance load_json(const TextFile& file, const Settings& options) {
  return completed(
      {.instance = read_json(file, options.flag("skip_unassignable")), .source = "the JSON form"},
      options);
}

FileForm matrix_market_form() {
  return {.read =
              [](const TextFile& file, const Settings& options) {
                return completed(
                    {.instance = read_matrix_market(file, options.flag("skip_unassignable")),
                     .source = "the Matrix Market form"},
                    options);
              },
          .recognises = [](const TextFile& file,
                           const Settings&) { return looks_like_matrix_market(file); },
          .claims =
              [](const TextFile& file) {
                return lower_case(std::string_view(file.text).substr(0, 14)) == "%%matrixmarket";
              }};
}

LoadedInstance load_edge_table(const TextFile& file, const Settings& options) {
  return completed(read_edge_table(file, options), options);
}

}  // namespace
}  // namespace fairgrid::semi_matching

fairgrid::Forms fairgrid::semi_matching_forms() {
  using namespace semi_matching;
  return {
      .readers = {json_form(load_json), matrix_market_form(), {load_edge_table}},
      .options = with_table_options(with_pair_options(
          {Parameter::path("machine_times", "a table of each machine's time for one job"),
           Parameter::choice("goal", "the summed cost, or the largest marginal cost",
                             {"sum", "max"}),
           Parameter::flag("skip_unassignable", "leave out the jobs that have no machine", false),
           side_sheet_option("machine_times"), machine_separator_option(), column_option()})),
      .write = to_json,
      .view = [](const Instance& instance, SolutionView machine_of) {
        return view(instance, machine_of, "");
      }};
}
