// The member names below are a stored format: add to them, with defaults, but never rename one.
#include <algorithm>

#include "algorithms/core/names.hpp"
#include "algorithms/problems.hpp"
#include "io/job/job.hpp"
#include "io/text/json.hpp"
#include "io/text/json_output.hpp"

namespace fairgrid {
namespace {

/// One member of an object, with the two ways between it and JSON.
struct StoredMember {
  template <class Held>
  StoredMember(const char* key, Held& member);

  const char* name;
  void* place;
  Json (*write)(void*);
  void (*read)(JsonValue, void*);
};
using StoredMembers = std::vector<StoredMember>;

StoredMembers members_of(ProgramPart& it) {
  return {{"kind", it.kind},   {"name", it.name},           {"path", it.path}, {"value", it.value},
          {"stamp", it.stamp}, {"generates", it.generates}, {"role", it.role}};
}
StoredMembers members_of(LinePattern& it) { return {{"name", it.name}, {"text", it.text}}; }
StoredMembers members_of(OutputRules& it) {
  return {{"patterns", it.patterns},
          {"parser", it.parser},
          {"solution", it.solution},
          {"keeps_full_log", it.keeps_full_log}};
}
StoredMembers members_of(Metric& it) {
  return {{"name", it.name}, {"better", it.better}, {"unit", it.unit}, {"is_text", it.is_text}};
}
StoredMembers members_of(OwnProblem& it) {
  return {{"check", it.check}, {"generate", it.generate}, {"metrics", it.metrics}};
}
StoredMembers members_of(Axis& it) { return {{"name", it.name}, {"values", it.values}}; }
StoredMembers members_of(InstanceFile& it) {
  return {{"source", it.source},
          {"options", it.options},
          {"content", it.content},
          {"companions", it.companions}};
}
StoredMembers members_of(InstanceBlock& it) {
  return {{"axes", it.axes}, {"count", it.count}, {"file", it.file}, {"tags", it.tags}};
}
StoredMembers members_of(Entry& it) {
  return {{"label", it.label},
          {"algorithm", it.algorithm},
          {"command", it.command},
          {"settings", it.settings},
          {"revision", it.revision},
          {"repeats", it.repeats},
          {"metrics", it.metrics},
          {"environment", it.environment},
          {"exit_codes", it.exit_codes},
          {"program", it.program},
          {"is_replacement", it.is_replacement},
          {"parameters", it.parameters},
          {"seeds", it.seeds},
          {"output", it.output},
          {"version", it.version},
          {"keyed_metrics", it.keyed_metrics},
          {"tuned", it.tuned}};
}
StoredMembers members_of(Limits& it) {
  return {{"seconds", it.seconds},
          {"bytes", it.bytes},
          {"cores", it.cores},
          {"allowance", it.allowance},
          {"cpu_seconds", it.cpu_seconds}};
}
StoredMembers members_of(GridColumn& it) {
  return {{"name", it.name}, {"kind", it.kind}, {"is_tag", it.is_tag}};
}
StoredMembers members_of(Filter& it) { return {{"key", it.key}, {"values", it.values}}; }
StoredMembers members_of(TableSpec& it) {
  StoredMembers members{{"where", it.where},
                        {"digits", it.digits},
                        {"published", it.published},
                        {"at", it.at},
                        {"shift", it.shift}};
  for (const auto& [key, flag] : table_flags) members.emplace_back(key.c_str(), it.*flag);
  for (const auto& [key, word] : table_words) members.emplace_back(key.c_str(), it.*word);
  for (const auto& [key, list] : table_lists) members.emplace_back(key.c_str(), it.*list);
  return members;
}
StoredMembers members_of(KnownValue& it) {
  return {{"instance", it.instance},
          {"objective", it.objective},
          {"bound", it.bound},
          {"objective_rounding", it.objective_rounding},
          {"bound_rounding", it.bound_rounding}};
}
StoredMembers members_of(Dimension& it) {
  return {{"name", it.name},
          {"prefix", it.prefix},
          {"kind", it.kind},
          {"is_logarithmic", it.is_logarithmic},
          {"low", it.low},
          {"high", it.high},
          {"decimals", it.decimals},
          {"values", it.values},
          {"condition", it.condition}};
}
StoredMembers members_of(TuningState::Milestone& it) {
  return {{"runs", it.runs},   {"seconds", it.seconds},
          {"heats", it.heats}, {"parameters", it.parameters},
          {"goal", it.goal},   {"leaders_goal", it.leaders_goal}};
}
StoredMembers members_of(TuningState& it) {
  return {{"hash", it.hash},
          {"conditions", it.conditions},
          {"is_finished", it.is_finished},
          {"failure", it.failure},
          {"runs", it.runs},
          {"seconds", it.seconds},
          {"unused_runs", it.unused_runs},
          {"defaults", it.defaults},
          {"leader", it.leader},
          {"leads", it.leads},
          {"ablation", it.ablation}};
}
StoredMembers members_of(Tuning& it) {
  return {{"entry", it.entry},
          {"dimensions", it.dimensions},
          {"forbidden", it.forbidden},
          {"starts", it.starts},
          {"defaults", it.defaults},
          {"blocks", it.blocks},
          {"goal", it.goal},
          {"better", it.better},
          {"budget_runs", it.budget_runs},
          {"budget_seconds", it.budget_seconds},
          {"seed", it.seed},
          {"state", it.state}};
}
StoredMembers members_of(Job& it) {
  return {{"name", it.name},
          {"text", it.text},
          {"directory", it.directory},
          {"problem", it.problem},
          {"own", it.own},
          {"sense", it.sense},
          {"is_decision", it.is_decision},
          {"generator_revision", it.generator_revision},
          {"grid", it.grid},
          {"metric_descriptors", it.metrics},
          {"seed", it.seed},
          {"blocks", it.blocks},
          {"entries", it.entries},
          {"limits", it.limits},
          {"tables", it.tables},
          {"best_known", it.best_known},
          {"tunings", it.tunings},
          {"tolerance", it.tolerance},
          {"check_seconds", it.check_seconds},
          {"generate_seconds", it.generate_seconds}};
}

/// In the order of their values.
std::vector<std::string> words_of(Sense /*type*/) { return {"min", "max"}; }
std::vector<std::string> words_of(Entry::Tuned /*type*/) { return {"no", "not yet", "yes"}; }
std::vector<std::string> words_of(Dimension::Kind /*type*/) {
  return {"integer", "real", "ordered", "categorical"};
}
std::vector<std::string> words_of(Better /*type*/) { return {"", "lower", "higher"}; }
std::vector<std::string> words_of(GridColumn::Kind /*type*/) { return {"integer", "real", "text"}; }
std::vector<std::string> words_of(ProgramPart::Kind /*type*/) {
  return {"code", "named", "pattern", "setting"};
}

std::vector<std::string> words_of(ProgramPart::Role /*type*/) {
  return {"running", "reading", "checking"};
}

JsonObject object_of(const StoredMembers& members) {
  JsonObject object;
  for (const StoredMember& member : members) object.set(member.name, member.write(member.place));
  return object;
}

/// A member that is not there keeps its default.
void read_members(JsonValue object, const StoredMembers& members) {
  for (const auto& [key, value] : object.members()) {
    const auto member = std::ranges::find(members, key, &StoredMember::name);
    if (member != members.end()) member->read(value, member->place);
  }
}

Json written(const Value& value) {
  return std::visit([](const auto& held) { return Json(held); }, value);
}

template <class Held>
Json written(Held& held) {
  if constexpr (requires { members_of(held); }) {
    return object_of(members_of(held));
  } else if constexpr (std::is_enum_v<Held>) {
    return words_of(held)[static_cast<int>(held)];
  } else if constexpr (requires { held.has_value(); }) {
    return held ? written(*held) : Json();
  } else if constexpr (std::same_as<Held, Value>) {
    return written(std::as_const(held));
  } else if constexpr (std::same_as<Held, Settings>) {
    std::vector<std::vector<Json>> pairs;
    for (const auto& [name, value] : held) pairs.push_back({name, written(value)});
    return pairs;
  } else if constexpr (requires { typename Held::mapped_type; }) {
    JsonObject object;
    for (auto& [key, value] : held) object.set(key, written(value));
    return object;
  } else if constexpr (requires { held.emplace_back(); }) {
    std::vector<Json> items;
    items.reserve(held.size());
    for (auto& item : held) items.push_back(written(item));
    return items;
  } else {
    return held;
  }
}

Value scalar_in(JsonValue json) {
  using enum JsonValue::Kind;
  if (json.kind() == flag) return json.flag("a value");
  if (json.kind() == integer) return json.integer("a value", INT64_MIN, INT64_MAX);
  return json.kind() == real ? Value(json.real("a value")) : Value(json.text("a value"));
}

void read_into(JsonValue json, bool& flag) { flag = json.flag("a flag"); }
void read_into(JsonValue json, int& number) {
  number = json.integer("a count", INT32_MIN, INT32_MAX);
}
void read_into(JsonValue json, std::int64_t& number) {
  number = json.integer("a count", INT64_MIN, INT64_MAX);
}
void read_into(JsonValue json, std::uint64_t& key) { key = json.bits("a key"); }
void read_into(JsonValue json, double& number) { number = json.real("a figure"); }
void read_into(JsonValue json, std::string& text) { text = json.text("a name"); }
void read_into(JsonValue json, Value& value) { value = scalar_in(json); }
void read_into(JsonValue json, Settings& settings) {
  for (const JsonValue item : json.items("settings")) {
    const std::vector<JsonValue> pair = item.items("a setting");
    if (pair.size() != 2) item.fail("a setting is a name and a value");
    settings.set(pair[0].text("a name"), scalar_in(pair[1]));
  }
}

template <class Held>
void read_into(JsonValue json, Held& held) {
  if constexpr (requires { members_of(held); }) {
    read_members(json, members_of(held));
  } else if constexpr (std::is_enum_v<Held>) {
    const std::vector<std::string> words = words_of(held);
    const auto word = std::ranges::find(words, json.text("a choice"));
    if (word == words.end()) json.fail(unknown_name("choice", json.text(""), words));
    held = static_cast<Held>(word - words.begin());
  } else if constexpr (requires { held.has_value(); }) {
    if (!json.is_null()) read_into(json, held.emplace(typename Held::value_type()));
  } else if constexpr (requires { typename Held::mapped_type; }) {
    for (const auto& [key, value] : json.members()) read_into(value, held[key]);
  } else {
    held.clear();
    for (const JsonValue item : json.items("a list")) read_into(item, held.emplace_back());
  }
}

template <class Held>
StoredMember::StoredMember(const char* key, Held& member)
    : name(key),
      place(&member),
      write([](void* held) { return written(*static_cast<Held*>(held)); }),
      read([](JsonValue json, void* held) { read_into(json, *static_cast<Held*>(held)); }) {}

Metric built_in_metric(const std::string& problem_name, const std::string& name) {
  for (const Problem& problem : built_in_problems()) {
    std::vector<Metric> metrics = problem.metrics;
    for (const Algorithm& algorithm : problem.algorithms)
      metrics.insert(metrics.end(), algorithm.metrics.begin(), algorithm.metrics.end());
    const auto found = std::ranges::find(metrics, name, &Metric::name);
    if (problem.name == problem_name && found != metrics.end()) return *found;
  }
  return {name};
}

/// Formats 1 and 2 kept only the names of metrics, and the check's time with the problem.
void read_older_members(JsonValue stored, Job& job) {
  for (const JsonValue name : stored.at("metrics").items("metrics"))
    job.metrics.push_back(built_in_metric(job.own ? "" : job.problem, name.text("a name")));
  if (job.own) {
    read_members(stored.at("own"), {{"check_seconds", job.check_seconds},
                                    {"generate_seconds", job.generate_seconds}});
  }
}

}  // namespace

std::string job_to_json(const Job& job) {
  JsonObject stored = object_of(members_of(const_cast<Job&>(job)));  // It is only read.
  stored.set("metrics", names_of(job.metrics));
  return Json(stored).text();
}

Job job_from_json(std::string_view text) {
  const TextFile file{"the stored job is damaged", std::string(text)};
  const JsonDocument document(file);
  Job job;
  read_into(document.root(), job);
  if (!document.root().find("metric_descriptors")) read_older_members(document.root(), job);
  return job;
}

}  // namespace fairgrid
