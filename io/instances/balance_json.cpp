#include <fmt/format.h>

#include "algorithms/core/names.hpp"
#include "io/instances/balance.hpp"
#include "io/text/json.hpp"
#include "io/text/json_output.hpp"

namespace fairgrid::balance {
namespace {

Decimal decimal_in(JsonValue value, std::string_view what) {
  if (value.kind() == JsonValue::Kind::integer) return {value.integer(what, 0, no_limit), 0};
  const double real = value.real(what);
  const std::optional<Decimal> number = parse_amount(json_number(real), '.');
  if (real < 0 || !number) value.fail(fmt::format("{} cannot be negative", what));
  return *number;
}

ScaledAmounts amounts_in(JsonValue list, std::string_view name, const TextFile& file) {
  std::vector<Decimal> numbers;
  for (const JsonValue item : list.items(name))
    numbers.push_back(decimal_in(item, fmt::format("each of the {}", name)));
  ScaledAmounts amounts;
  const Scaling scaling = make_whole(numbers, amounts, has_exact_sum);
  if (scaling.fault)
    list.items(name)[*scaling.fault].fail("this amount is too large or too fine to hold exactly");
  if (scaling.first_rounded)
    file.note(0, fmt::format("the {} are rounded to {} decimals", name, scaling.decimals_kept));
  return amounts;
}

/// One number, or one for each machine, of which `null` is none.
GivenAmounts per_machine_in(JsonValue value, std::string_view name, GivenMachines& machines) {
  if (!value.is_array()) return {{decimal_in(value, name)}};
  GivenAmounts given;
  for (const JsonValue item : value.items(name))
    given.values.push_back(item.is_null() ? GivenAmounts::unlimited : decimal_in(item, name));
  const auto count = static_cast<int>(given.values.size());
  if (count != machines.count.value_or(count)) {
    value.fail(fmt::format("{} has {} numbers for {} machines; give one, or one for each", name,
                           count, *machines.count));
  }
  machines.count = count;
  return given;
}

std::vector<int> indices_in(JsonValue list, std::string_view name) {
  std::vector<int> indices;
  for (const JsonValue item : list.items(name))
    indices.push_back(
        static_cast<int>(item.integer(fmt::format("each of {}", name), 0, most_jobs)));
  return indices;
}

/// A key with `null` is as good as none.
std::optional<JsonValue> given(JsonValue object, std::string_view key) {
  const std::optional<JsonValue> value = object.find(key);
  return value && !value->is_null() ? value : std::nullopt;
}

std::vector<JsonValue> items_of(JsonValue object, std::string_view key) {
  const std::optional<JsonValue> list = given(object, key);
  return list ? list->items(key) : std::vector<JsonValue>();
}

void read_rules_on_jobs(JsonValue root, Instance& instance) {
  for (const JsonValue jobs : items_of(root, "together"))
    instance.together.push_back(indices_in(jobs, "together"));
  for (const JsonValue jobs : items_of(root, "apart"))
    instance.apart.push_back(indices_in(jobs, "apart"));
  for (const JsonValue machines : items_of(root, "allowed")) {
    instance.allowed.emplace_back();
    if (!machines.is_null()) instance.allowed.back() = indices_in(machines, "allowed");
  }
  for (const JsonValue machine : items_of(root, "current")) {
    const bool is_gone = machine.kind() == JsonValue::Kind::text && machine.text("") == "gone";
    instance.current.push_back(machine.is_null() ? no_machine
                               : is_gone         ? gone_machine
                                         : machine.integer("a current machine", 0, most_machines));
  }
  if (const auto moves = given(root, "max_moves"))
    instance.max_moves = moves->integer("max_moves", 0, no_limit);
}

std::vector<std::string> names_in(JsonValue root, std::string_view key, std::size_t count) {
  std::vector<std::string> names;
  for (const JsonValue name : items_of(root, key)) names.push_back(name.text("a name"));
  if (!names.empty() && names.size() != count)
    root.at(key).fail(fmt::format("{} has {} names for {}", key, names.size(), count));
  return names;
}

Json per_machine_json(const PerMachine& amounts, Size unit = 1) {
  std::vector<Json> items;
  items.reserve(amounts.values.size());
  for (const Size value : amounts.values) {
    items.push_back(value == no_limit
                        ? Json()
                        : json_figure(static_cast<double>(value) / static_cast<double>(unit)));
  }
  return items.size() == 1 ? items[0] : Json(items);
}

}  // namespace

LoadedInstance read_json(const TextFile& file, const Settings& options) {
  const JsonDocument document(file);
  const JsonValue root = document.root();
  root.allow_keys({"goal", "machines", "sizes", "speeds", "initial_loads", "min_jobs", "max_jobs",
                   "equal_counts", "capacity", "resources", "together", "apart", "allowed",
                   "current", "max_moves", "job_names", "machine_names"});
  for (const std::string_view name :
       {"limit", "together", "apart", "allowed", "current", "tests"}) {
    if (options.has(name))
      file.fail(0, fmt::format("--{} is for tables; the JSON form has its own keys", name));
  }
  Draft draft{.machines = given_machines(file, options),
              .sizes = amounts_in(root.at("sizes"), "sizes", file),
              .source = "the JSON form"};
  if (const auto count = given(root, "machines"); count && !draft.machines.count)
    draft.machines.count = count->integer("machines", 1, most_machines);
  if (const auto goal = given(root, "goal"))
    draft.instance.goal = goal_named(goal->text("the goal"));
  if (const auto equal = given(root, "equal_counts"))
    draft.instance.equal_counts = equal->flag("equal_counts");
  for (const std::string key : {"speeds", "initial_loads", "min_jobs", "max_jobs", "capacity"}) {
    const std::string column = is_machine_column(key) ? key : key.substr(0, key.size() - 1);
    if (const auto value = given(root, key); value && !options.has(key))
      draft.machines.columns.emplace(column, per_machine_in(*value, key, draft.machines));
  }
  for (const JsonValue resource : items_of(root, "resources")) {
    resource.allow_keys({"name", "needs", "capacity"});
    const auto name = given(resource, "name");
    GivenResource& added = draft.resources.emplace_back(GivenResource{
        name ? name->text("a resource's name") : fmt::format("resource {}", draft.resources.size()),
        amounts_in(resource.at("needs"), "needs", file)});
    if (const JsonValue capacity = resource.at("capacity"); !capacity.is_null())
      added.capacity = per_machine_in(capacity, "a resource's capacity", draft.machines);
    if (auto column = take_column(draft.machines, added.name)) added.capacity = std::move(*column);
  }
  read_rules_on_jobs(root, draft.instance);
  draft.job_names = names_in(root, "job_names", draft.sizes.values.size());
  if (!options.has("machines"))
    draft.machines.names = names_in(root, "machine_names", draft.machines.count.value_or(0));
  return completed(std::move(draft), file, options);
}

std::string to_json(const Instance& instance) {
  JsonObject json{
      {"goal", name_of(instance.goal)}, {"machines", instance.machines}, {"sizes", instance.sizes}};
  if (instance.speeds) json.set("speeds", per_machine_json(instance.speeds, instance.speed_unit));
  if (instance.initial_loads) json.set("initial_loads", per_machine_json(instance.initial_loads));
  if (instance.min_jobs) json.set("min_jobs", per_machine_json(instance.min_jobs));
  if (instance.max_jobs) json.set("max_jobs", per_machine_json(instance.max_jobs));
  if (instance.equal_counts) json.set("equal_counts", true);
  if (instance.capacity) json.set("capacity", per_machine_json(instance.capacity));
  std::vector<Json> resources;
  resources.reserve(instance.resources.size());
  for (const auto& [name, needs, capacity] : instance.resources) {
    resources.push_back(JsonObject{{"name", name},
                                   {"needs", needs},
                                   {"capacity", capacity ? per_machine_json(capacity) : Json()}});
  }
  if (!resources.empty()) json.set("resources", resources);
  if (!instance.together.empty()) json.set("together", instance.together);
  if (!instance.apart.empty()) json.set("apart", instance.apart);
  if (!instance.allowed.empty()) json.set("allowed", instance.allowed);
  std::vector<Json> current;
  current.reserve(instance.current.size());
  for (const int machine : instance.current)
    current.push_back(machine >= 0              ? Json(machine)
                      : machine == gone_machine ? Json("gone")
                                                : Json());
  if (!current.empty()) json.set("current", current);
  if (instance.max_moves) json.set("max_moves", *instance.max_moves);
  return Json(json).text();
}

}  // namespace fairgrid::balance
