#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "algorithms/core/names.hpp"
#include "algorithms/core/problem.hpp"
#include "io/instances/semi_matching.hpp"
#include "io/text/json.hpp"

namespace fairgrid::semi_matching {
namespace {

/// In the order of Cost::Kind.
constexpr std::array<std::string_view, 4> kind_names{"completion", "power", "sensor", "table"};

std::vector<double> read_numbers(JsonValue list, std::string_view what, std::int64_t lowest) {
  const std::string one = fmt::format("each {}", what);
  std::vector<double> numbers;
  for (const JsonValue item : list.items(fmt::format("the {}s", what))) {
    // Going through `integer` refuses a whole number that a double would round.
    const double number =
        item.kind() == JsonValue::Kind::integer
            ? static_cast<double>(item.integer(one, lowest, largest_exact_integer))
            : item.real(one);
    if (number < static_cast<double>(lowest)) {
      item.fail(fmt::format("{} must be at least {}, not {}", one, lowest, number));
    }
    numbers.push_back(number);
  }
  return numbers;
}

Cost::Kind read_kind(JsonValue cost) {
  const std::optional<JsonValue> kind = cost.find("kind");
  if (!kind) return Cost::Kind::completion;
  const std::string& name = kind->text("the kind of cost");
  const auto index = std::ranges::find(kind_names, name) - kind_names.begin();
  if (index == std::ssize(kind_names)) {
    kind->fail(unknown_name("kind of cost", name, {kind_names.begin(), kind_names.end()}));
  }
  return static_cast<Cost::Kind>(index);
}

Cost read_cost(JsonValue json, int machines) {
  Cost cost{.kind = read_kind(json)};
  switch (cost.kind) {
    case Cost::Kind::completion:
      json.allow_keys({"kind", "times"});
      break;
    case Cost::Kind::power:
      json.allow_keys({"kind", "times", "p"});
      cost.exponent = json.at("p").real("p");
      break;
    case Cost::Kind::sensor:
      json.allow_keys({"kind", "times", "offsets"});
      cost.offsets = read_numbers(json.at("offsets"), "offset", 0);
      break;
    case Cost::Kind::table:
      json.allow_keys({"kind", "marginals"});
      for (const JsonValue row : json.at("marginals").items("marginals")) {
        cost.marginals.push_back(read_numbers(row, "marginal", -largest_exact_integer));
      }
      return cost;
  }
  const std::optional<JsonValue> times = json.find("times");
  cost.times = times ? read_numbers(*times, "time", 0) : std::vector<double>(machines, 1);
  return cost;
}

void read_jobs(JsonValue eligible, bool skip_unassignable, Instance& instance) {
  std::vector<std::int32_t> machines;
  for (const JsonValue row : eligible.items("eligible")) {
    machines.clear();
    for (const JsonValue machine : row.items("a job's machines")) {
      machines.push_back(machine.integer("a machine", 0, instance.machines - 1));
    }
    if (machines.empty() && !skip_unassignable) {
      row.fail(unassignable(fmt::format("job {}", instance.jobs())));
    }
    instance.add_job(machines);
  }
}

Goal read_goal(JsonValue goal) {
  const std::string& name = goal.text("the goal");
  if (name != "sum" && name != "max") goal.fail(unknown_name("goal", name, {"sum", "max"}));
  return name == "sum" ? Goal::sum : Goal::max;
}

template <class Row>
std::string json_rows(int count, Row row) {
  std::string text = "[";
  for (int index = 0; index < count; ++index) {
    fmt::format_to(std::back_inserter(text), "{}[{}]", index == 0 ? "" : ", ",
                   join(row(index), ", "));
  }
  return text + ']';
}

std::string cost_json(const Cost& cost) {
  std::string text = fmt::format(R"({{"kind": "{}")", kind_names[static_cast<int>(cost.kind)]);
  if (cost.kind == Cost::Kind::table) {
    const auto row = [&](int machine) { return std::span(cost.marginals[machine]); };
    return text + R"(, "marginals": )" + json_rows(std::ssize(cost.marginals), row) + '}';
  }
  text += fmt::format(R"(, "times": [{}])", join(cost.times, ", "));
  if (cost.kind == Cost::Kind::power) text += fmt::format(R"(, "p": {})", cost.exponent);
  if (cost.kind == Cost::Kind::sensor) {
    text += fmt::format(R"(, "offsets": [{}])", join(cost.offsets, ", "));
  }
  return text + '}';
}

}  // namespace

Instance read_json(const TextFile& file, bool skip_unassignable) {
  const JsonDocument document(file);
  const JsonValue root = document.root();
  root.allow_keys({"machines", "eligible", "goal", "cost", "initial_loads", "skip_unassignable"});
  Instance instance;
  instance.machines = root.at("machines").integer("machines", 1, most_machines);
  if (instance.machines > most_declared(file)) {
    root.at("machines").fail("there are far more machines than the file could use");
  }
  if (const auto skip = root.find("skip_unassignable")) {
    skip_unassignable = skip->flag("skip_unassignable") || skip_unassignable;
  }
  read_jobs(root.at("eligible"), skip_unassignable, instance);
  if (const auto goal = root.find("goal")) instance.goal = read_goal(*goal);
  if (const auto cost = root.find("cost")) {
    instance.cost = read_cost(*cost, instance.machines);
  } else {
    instance.cost.times.assign(instance.machines, 1);
  }
  if (const auto loads = root.find("initial_loads")) {
    for (const JsonValue load : loads->items("initial_loads")) {
      instance.initial_loads.push_back(load.integer("an initial load", 0, largest_initial_load));
    }
  }
  return instance;
}

std::string to_json(const Instance& instance) {
  std::string text = fmt::format(
      R"({{"machines": {}, "eligible": {}, "goal": "{}", "cost": {})", instance.machines,
      json_rows(instance.jobs(), [&](int job) { return instance.eligible(job); }),
      instance.goal == Goal::max ? "max" : "sum", cost_json(instance.cost));
  if (!instance.initial_loads.empty()) {
    text += fmt::format(R"(, "initial_loads": [{}])", join(instance.initial_loads, ", "));
  }
  if (instance.skip_unassignable) text += R"(, "skip_unassignable": true)";
  return text + '}';
}

}  // namespace fairgrid::semi_matching
