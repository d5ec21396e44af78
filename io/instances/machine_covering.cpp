#include <fmt/format.h>
#include <fmt/ranges.h>

#include "algorithms/core/problem.hpp"
#include "algorithms/machine_covering/instance.hpp"
#include "io/instances/forms.hpp"
#include "io/table/table.hpp"
#include "io/text/json.hpp"
#include "io/text/scanner.hpp"

namespace fairgrid::machine_covering {
namespace {

LoadedInstance completed(Instance instance, const Settings& options, LoadedInstance loaded = {}) {
  if (options.has("machines")) instance.machines = options.integer("machines");
  validate(instance);
  loaded.instance = std::move(instance);
  return loaded;
}

LoadedInstance read_json(const TextFile& file, const Settings& options) {
  const JsonDocument document(file);
  const JsonValue root = document.root();
  root.allow_keys({"machines", "sizes"});
  Instance instance;
  instance.machines = root.at("machines").integer("machines", 1, most_machines);
  for (const JsonValue size : root.at("sizes").items("sizes")) {
    instance.sizes.push_back(size.integer("a size", 0, largest_exact_integer));
  }
  return completed(std::move(instance), options);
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
  return completed(std::move(instance), options);
}

bool looks_like_p_cmax(const TextFile& file, const Settings& /*options*/) {
  Scanner scanner(file);
  return scanner.word("'p'") == "p" && !scanner.at_end() && scanner.word("'p_cmax'") == "p_cmax";
}

bool has_p_cmax_mark(const TextFile& file) {
  return lower_case(std::string_view(file.text).substr(0, 8)) == "p p_cmax";
}

LoadedInstance read_table(const TextFile& file, const Settings& options) {
  const Table table(file, options, TableShape::list);
  ScaledAmounts sizes = table.amounts({table.only_value_column("the size")}, "a size");
  LoadedInstance loaded{.job_names = table.row_names(), .decimals = sizes.decimals};
  if (!options.has("machines")) file.fail(0, "say with --machines how many share these jobs");
  return completed({.sizes = std::move(sizes.values)}, options, std::move(loaded));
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
                     fmt::join(instance.sizes, ", "));
}

}  // namespace
}  // namespace fairgrid::machine_covering

fairgrid::Forms fairgrid::machine_covering_forms() {
  using namespace machine_covering;
  return {.readers = {json_form(read_json),
                      {read_p_cmax, looks_like_p_cmax, has_p_cmax_mark},
                      {read_table}},
          .options = with_table_options(
              {Parameter::integer("machines", "how many machines share the jobs", 1, most_machines),
               column_option()}),
          .write = to_json,
          .view = view};
}
