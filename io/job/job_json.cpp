// The member names below are a stored format: add to them, with defaults, but never rename one.
#include <nlohmann/json.hpp>

#include "algorithms/core/names.hpp"
#include "algorithms/problems.hpp"
#include "io/job/job.hpp"

namespace nlohmann {

template <class Held>
struct adl_serializer<std::optional<Held>> {
  static void to_json(json& out, const std::optional<Held>& value) {
    if (value) out = *value;
  }
  static void from_json(const json& in, std::optional<Held>& value) {
    if (!in.is_null()) value = in.get<Held>();
  }
};

template <>
struct adl_serializer<fairgrid::Value> {
  static void to_json(json& out, const fairgrid::Value& value) {
    std::visit([&](const auto& held) { out = held; }, value);
  }
  static void from_json(const json& in, fairgrid::Value& value) {
    if (in.is_boolean()) {
      value = in.get<bool>();
    } else if (in.is_number_integer()) {
      value = in.get<std::int64_t>();
    } else if (in.is_number()) {
      value = in.get<double>();
    } else {
      value = in.get<std::string>();
    }
  }
};

template <>
struct adl_serializer<fairgrid::Settings> {
  static void to_json(json& out, const fairgrid::Settings& settings) {
    out = json::array();
    for (const auto& [name, value] : settings) out.push_back(json::array({name, value}));
  }
  static void from_json(const json& in, fairgrid::Settings& settings) {
    for (const json& pair : in) {
      settings.set(pair.at(0).get<std::string>(), pair.at(1).get<fairgrid::Value>());
    }
  }
};

}  // namespace nlohmann

namespace fairgrid {

// NOLINTBEGIN: the library's macros have their own style.
NLOHMANN_JSON_SERIALIZE_ENUM(Sense, {{Sense::minimise, "min"}, {Sense::maximise, "max"}})
NLOHMANN_JSON_SERIALIZE_ENUM(GridColumn::Kind, {{GridColumn::Kind::text, "text"},
                                                {GridColumn::Kind::integer, "integer"},
                                                {GridColumn::Kind::real, "real"}})
NLOHMANN_JSON_SERIALIZE_ENUM(ProgramPart::Kind, {{ProgramPart::Kind::code, "code"},
                                                 {ProgramPart::Kind::named, "named"},
                                                 {ProgramPart::Kind::pattern, "pattern"},
                                                 {ProgramPart::Kind::setting, "setting"}})
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(ProgramPart, kind, name, path, value, stamp,
                                                generates)
NLOHMANN_JSON_SERIALIZE_ENUM(Better, {{Better::unknown, ""},
                                      {Better::lower, "lower"},
                                      {Better::higher, "higher"}})
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(Metric, name, better, unit)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(OwnProblem, check, generate, metrics)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(Axis, name, values)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(InstanceFile, source, options, content)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(InstanceBlock, axes, count, file)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(Entry, label, algorithm, command, settings,
                                                revision, repeats, metrics, environment, exit_codes,
                                                program, is_replacement)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(Limits, seconds, bytes, cores, allowance)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(GridColumn, name, kind)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(Filter, key, values)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(TableSpec, title, metric, statistic, repeats,
                                                relative_to, better, by, across, algorithms, where,
                                                reference, value, reference_value, digits,
                                                published, at, shift, virtual_best)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(KnownValue, instance, objective, bound,
                                                objective_rounding, bound_rounding)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(Job, name, text, directory, problem, own, sense,
                                                generator_revision, grid, metrics, seed, blocks,
                                                entries, limits, tables, best_known, tolerance,
                                                check_seconds, generate_seconds)
// NOLINTEND

namespace {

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
void migrate(nlohmann::json& job) {
  if (job.contains("metric_descriptors")) job["metrics"] = job["metric_descriptors"];
  const nlohmann::json own = job.value("own", nlohmann::json());
  for (nlohmann::json& metric : job.at("metrics")) {
    if (metric.is_string())
      metric = built_in_metric(own.is_null() ? job.at("problem") : "", metric);
  }
  for (const char* key : {"check_seconds", "generate_seconds"}) {
    if (own.contains(key)) job[key] = own[key];
  }
}

}  // namespace

std::string job_to_json(const Job& job) {
  nlohmann::json stored = job;
  stored["metric_descriptors"] = job.metrics;
  stored["metrics"] = names_of(job.metrics);
  return stored.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

Job job_from_json(std::string_view text) {
  try {
    nlohmann::json stored = nlohmann::json::parse(text);
    migrate(stored);
    return stored.get<Job>();
  } catch (const nlohmann::json::exception& error) {
    throw InputError(std::string("the stored job is damaged: ") + error.what());
  }
}

}  // namespace fairgrid
