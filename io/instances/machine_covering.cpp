#include <fmt/format.h>

#include "algorithms/machine_covering/instance.hpp"
#include "io/instances/format.hpp"
#include "io/text/json.hpp"
#include "io/text/scanner.hpp"
#include "io/text/table.hpp"

namespace fairgrid::machine_covering {
namespace {

Instance read_json(const TextFile& file) {
  const JsonDocument document(file);
  const JsonValue root = document.root();
  root.allow_keys({"machines", "sizes"});
  Instance instance;
  instance.machines = root.at("machines").integer("machines", 1, most_machines);
  for (const JsonValue size : root.at("sizes").items("sizes")) {
    instance.sizes.push_back(size.integer("a size", 0, largest_exact_integer));
  }
  return instance;
}

/// "p p_cmax n m", the n sizes, and a closing 0.
Instance read_p_cmax(const TextFile& file) {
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
  return instance;
}

bool looks_like_p_cmax(const TextFile& file) {
  Scanner scanner(file);
  return scanner.word("'p'") == "p" && !scanner.at_end() && scanner.word("'p_cmax'") == "p_cmax";
}

LoadedInstance read(const TextFile& file, const Settings& options) {
  LoadedInstance loaded;
  Instance instance;
  if (looks_like_json(file)) {
    instance = read_json(file);
  } else if (looks_like_p_cmax(file)) {
    instance = read_p_cmax(file);
  } else {
    const Table table(file, options, TableShape::list);
    ScaledAmounts sizes = table.amounts({table.only_value_column("the size")}, "a size");
    instance.sizes = std::move(sizes.values);
    loaded = {.job_names = table.row_names(), .decimals = sizes.decimals};
    if (!options.has("machines")) file.fail(0, "say with --machines how many share these jobs");
  }
  if (options.has("machines")) instance.machines = options.integer("machines");
  validate(instance);
  loaded.instance = std::move(instance);
  return loaded;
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

fairgrid::InstanceFormat fairgrid::machine_covering_format() {
  using namespace machine_covering;
  return {.name = "machine-covering",
          .options = with_table_options(
              {Parameter::integer("machines", "how many machines share the jobs", 1, most_machines),
               column_option()}),
          .read = machine_covering::read,
          .to_json = to_json,
          .view = view};
}
