#include <fmt/format.h>

#include <numeric>
#include <set>

#include "algorithms/core/names.hpp"
#include "algorithms/core/problem.hpp"
#include "algorithms/machine_covering/instance.hpp"
#include "io/instances/counted_list.hpp"
#include "io/instances/forms.hpp"
#include "io/instances/summary.hpp"
#include "io/table/table.hpp"
#include "io/text/json.hpp"
#include "io/text/scanner.hpp"

namespace fairgrid::machine_covering {
namespace {

struct GivenMachines {
  std::optional<std::int64_t> count;
  std::vector<std::string> names;
};

/// The option `machines`: a number, or names with commas between them.
GivenMachines given_machines(const Settings& options) {
  if (!options.has("machines")) return {};
  const std::string text = to_text(*options.find("machines"));
  const std::vector<std::string_view> names = parts_between(text, ',');
  for (const std::string_view name : names) {
    if (const std::size_t mark = name.rfind('=');
        mark != name.npos && is_amount(name.substr(mark + 1)))
      throw InputError(fmt::format(
          "these machines are all alike; for a speed such as {}, use the problem balance",
          excerpt(name)));
  }
  if (names.size() == 1 || (is_amount(text) && names.back() == "000")) {
    const Parameter count = Parameter::integer("machines", "", 1, most_machines);
    try {
      return {std::get<std::int64_t>(count.parse(text))};
    } catch (const InputError& error) {
      throw InputError(fmt::format("{}; to name them, write Ann,Ben,Cat", error.what()));
    }
  }
  std::set<std::string_view> seen;
  for (const std::string_view name : names) {
    if (name.empty()) throw InputError("--machines has an empty name");
    if (!seen.insert(name).second) throw InputError("--machines names " + excerpt(name) + " twice");
  }
  return {std::ssize(names), {names.begin(), names.end()}};
}

LoadedInstance completed(Instance instance, const Settings& options, std::string_view source,
                         LoadedInstance loaded = {}) {
  GivenMachines given = given_machines(options);
  instance.machines = given.count.value_or(instance.machines);
  validate(instance);
  loaded.machine_names = std::move(given.names);
  loaded.summary =
      summary_text(instance.jobs(), instance.machines, source, total_text(instance.sizes, loaded));
  loaded.instance = std::move(instance);
  return loaded;
}

LoadedInstance read_json(const TextFile& file, const Settings& options) {
  const JsonDocument document(file);
  const JsonValue root = document.root();
  for (const char* key : {"goal", "speeds", "initial_loads", "min_jobs", "max_jobs", "resources",
                          "together", "apart", "allowed", "current"}) {
    if (const auto rule = root.find(key))
      rule->fail(fmt::format("'{}' is a key of the problem balance", key));
  }
  root.allow_keys({"machines", "sizes"});
  Instance instance;
  if (root.find("machines") || !options.has("machines")) {
    instance.machines = root.at("machines").integer("machines", 1, most_machines);
  }
  for (const JsonValue size : root.at("sizes").items("sizes")) {
    instance.sizes.push_back(size.integer("a size", 0, largest_exact_integer));
  }
  return completed(std::move(instance), options, "the JSON form");
}

/// "p p_cmax n m", the n sizes, and a closing 0.
LoadedInstance read_p_cmax(const TextFile& file, const Settings& options) {
  Scanner scanner(file);
  scanner.word("'p'");
  scanner.word("'p_cmax'");
  const auto jobs = scanner.integer("the number of jobs", 1, most_jobs);
  Instance instance;
  instance.machines = scanner.integer("the number of machines", 1, most_machines);
  scanner.expect_room_for(jobs, "jobs");
  instance.sizes.resize(jobs);
  for (Size& size : instance.sizes) size = scanner.integer("a size", 0, largest_exact_integer);
  // Without its closing 0, a file that is one size short would take that 0 for a job.
  if (scanner.word("the closing 0") != "0") {
    scanner.fail(fmt::format("expected the closing 0 after {} sizes", jobs));
  }
  scanner.expect_end();
  return completed(std::move(instance), options, "the p_cmax form");
}

bool looks_like_p_cmax(const TextFile& file, const Settings& /*options*/) {
  Scanner scanner(file);
  return scanner.word("'p'") == "p" && !scanner.at_end() && scanner.word("'p_cmax'") == "p_cmax";
}

bool has_p_cmax_mark(const TextFile& file) {
  return lower_case(std::string_view(file.text).substr(0, 8)) == "p p_cmax";
}

LoadedInstance read_table(const TextFile& file, const Settings& options) {
  std::optional<std::int64_t> machines = given_machines(options).count;
  const std::optional<CountedList> list = counted_list(file, options, machines);
  if (list && !machines) machines = list->machines;
  const Table table = table_of_list(file, options, list);
  const std::size_t column = only_value_column(table, "the size");
  ScaledAmounts sizes =
      table.amounts({column}, "a size", EmptyCells::refused, [&](const ScaledAmounts& exact) {
        const __int128_t total =
            std::accumulate(exact.values.begin(), exact.values.end(), __int128_t{0});
        return total < Size{1} << 62 && total / machines.value_or(1) <= largest_exact_integer;
      });
  LoadedInstance loaded{.job_names = table.row_names(),
                        .decimals = sizes.decimals,
                        .amount_style = sizes.units.style};
  if (list) loaded.notes = list->sizes.notes;
  if (!machines) file.fail(0, "say with --machines how many share these jobs");
  return completed(
      {static_cast<int>(std::min<std::int64_t>(*machines, INT32_MAX)), std::move(sizes.values)},
      options, list ? list->form : table.source_text(column), std::move(loaded));
}

ScheduleView view(const Instance& instance, SolutionView machine_of) {
  std::vector<double> loads(instance.machines);
  for (int job = 0; job < instance.jobs(); ++job) {
    loads[machine_of[job]] += static_cast<double>(instance.sizes[job]);
  }
  return {.objective_name = "smallest load", .loads = std::move(loads)};
}

std::string to_json(const Instance& instance) {
  return fmt::format(R"({{"machines": {}, "sizes": [{}]}})", instance.machines,
                     join(instance.sizes, ", "));
}

}  // namespace
}  // namespace fairgrid::machine_covering

fairgrid::Forms fairgrid::machine_covering_forms() {
  using namespace machine_covering;
  return {.readers = {json_form(read_json),
                      {read_p_cmax, looks_like_p_cmax, has_p_cmax_mark},
                      {read_table}},
          .options = with_table_options(
              {Parameter::text("machines",
                               "how many machines share the jobs, or their names: Ann,Ben,Cat"),
               column_option()}),
          .write = to_json,
          .view = view};
}
