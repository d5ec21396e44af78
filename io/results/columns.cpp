#include "io/results/columns.hpp"

#include <algorithm>

namespace fairgrid {
namespace {

constexpr std::size_t longest_number = 24;

/// Adds the field, or widens the one of that name.
void include(std::vector<Field>& fields, const Field& field) {
  const auto known = std::ranges::find(fields, field.name, &Field::name);
  if (known == fields.end()) {
    fields.push_back(field);
  } else if (known->kind == field.kind) {
    known->bytes = std::max(known->bytes, field.bytes);
  } else if (known->kind == Field::Kind::text || field.kind == Field::Kind::text) {
    // A parameter of a job's own problem changes its kind with the values that it is given.
    *known = {field.name, Field::Kind::text, std::max({known->bytes, field.bytes, longest_number})};
  } else {
    known->kind = Field::Kind::real;
  }
}

Field field_for(const GridColumn& column) {
  if (column.kind == GridColumn::Kind::integer) return {column.name, Field::Kind::integer};
  if (column.kind == GridColumn::Kind::real) return {column.name, Field::Kind::real};
  return {column.name, Field::Kind::text, 1};
}

void widen(Field& field, const Value* value) {
  if (value != nullptr && field.kind == Field::Kind::text)
    field.bytes = std::max(field.bytes, to_text(*value).size());
}

Field grid_field(const Job& job, const GridColumn& column) {
  Field field = field_for(column);
  if (field.kind != Field::Kind::text) return field;
  for (const InstanceBlock& block : job.blocks) {
    widen(field, block.tags.find(column.name));
    const auto axis = std::ranges::find(block.axes, column.name, &Axis::name);
    if (axis == block.axes.end()) continue;
    for (const Value& value : axis->values) widen(field, &value);
  }
  return field;
}

/// A metric that is declared as a number turns to text with its first value in words.
Field metric_field(const Metric& metric, const TextWidths& widths) {
  const auto width = widths.metrics.find(metric.name);
  if (width == widths.metrics.end())
    return metric.is_text ? Field{metric.name, Field::Kind::text, 1}
                          : Field{metric.name, Field::Kind::real};
  return {metric.name, Field::Kind::text,
          std::max(width->second, metric.is_text ? 1 : longest_number)};
}

RowLayout layout_for(std::span<const Job> jobs, const TextWidths& widths) {
  using enum Field::Kind;
  std::size_t source_bytes = std::string_view("generated").size();
  std::size_t label_bytes = 1;
  std::vector<Field> grid;
  std::vector<Field> metrics;
  for (const Job& job : jobs) {
    for (const InstanceBlock& block : job.blocks) {
      if (block.file) source_bytes = std::max(source_bytes, block.file->source.size());
    }
    for (const Entry& entry : job.entries) label_bytes = std::max(label_bytes, entry.label.size());
    for (const GridColumn& column : job.grid) include(grid, grid_field(job, column));
    for (const Metric& metric : job.metrics) include(metrics, metric_field(metric, widths));
  }

  RowLayout layout;
  for (const char* key : {"run", "instance", "seed"}) layout.add(key, text, 16);
  layout.add("source", text, source_bytes);
  for (const Field& field : grid) layout.add(field.name, field.kind, field.bytes);
  layout.add("replicate", integer, 4);
  layout.add("algorithm", text, label_bytes);
  layout.add("repeat", integer, 4);
  layout.add("status", text, 7);
  layout.add("objective", real);
  layout.add("bound", real);
  layout.add("optimal", integer, 1);
  layout.add("cpu_seconds", real);
  layout.add("wall_seconds", real);
  layout.add("host", text, widths.host);
  for (const Field& field : metrics) {
    // An earlier job may have had a metric where a later one has a tag.
    layout.add(field.name + (layout.find(field.name) == nullptr ? "" : "_"), field.kind,
               field.bytes);
  }
  layout.add("solution_offset", integer);
  layout.add("solution_length", integer, 4);
  // A job's own column keeps such a name, which format 1 left free.
  for (Field field : {Field{"peak_memory_bytes", real}, Field{"origin", integer, 4},
                      Field{"verdict", text, widths.verdict}}) {
    while (layout.find(field.name) != nullptr) field.name += '_';
    layout.add(field.name, field.kind, field.bytes);
  }
  return layout;
}

}  // namespace

void TextWidths::include(const Outcome& outcome) {
  host = std::max(host, outcome.host.size());
  verdict = std::max(verdict, conclusion_name(outcome.conclusion).size());
  for (const auto& [name, text] : outcome.text_metrics) {
    std::size_t& width = metrics[name];
    width = std::max(width, text.size());
  }
}

RunColumns::RunColumns(std::span<const Job> jobs, const TextWidths& widths)
    : RunColumns(layout_for(jobs, widths)) {
  std::vector<Field> fields;
  bool has_seeds = false;
  for (const Job& job : jobs) {
    for (const GridColumn& column : job.parameter_columns()) {
      Field field = field_for(column);
      for (const Entry& entry : job.entries) widen(field, entry.parameters.find(column.name));
      include(fields, field);
    }
    for (const Entry& entry : job.entries) has_seeds = has_seeds || !entry.seeds.empty();
  }
  for (const Field& field : fields) parameters.emplace(field.name, append(field));
  if (has_seeds) run_seed = append({"run_seed"});
}

Field RunColumns::append(Field field) {
  while (layout.find(field.name) != nullptr || field.name == "solution") field.name += '_';
  return layout.add(field.name, field.kind, field.bytes);
}

RunColumns::RunColumns(RowLayout stored) : layout(std::move(stored)) {
  using enum Field::Kind;
  const auto find = [&](const char* name, Field::Kind kind) {
    const Field& field = layout.at(name);
    if (field.kind != kind) throw hdf5::Error("the column '" + field.name + "' has the wrong type");
    return field;
  };
  run = find("run", text);
  instance = find("instance", text);
  seed = find("seed", text);
  source = find("source", text);
  replicate = find("replicate", integer);
  algorithm = find("algorithm", text);
  repeat = find("repeat", integer);
  status = find("status", text);
  objective = find("objective", real);
  bound = find("bound", real);
  optimal = find("optimal", integer);
  cpu_seconds = find("cpu_seconds", real);
  wall_seconds = find("wall_seconds", real);
  host = find("host", text);
  solution_offset = find("solution_offset", integer);
  solution_length = find("solution_length", integer);
  for (const Field& field : layout.fields) {
    if (field.offset > source.offset && field.offset < replicate.offset) grid.push_back(field);
    if (field.offset > host.offset && field.offset < solution_offset.offset) {
      metrics.push_back(find(field.name.c_str(), field.kind == text ? text : real));
    }
    if (field.offset <= solution_length.offset || verdict) continue;
    if (field.name.starts_with("peak_memory_bytes"))
      peak_memory_bytes = find(field.name.c_str(), real);
    if (field.name.starts_with("origin")) origin = find(field.name.c_str(), integer);
    if (field.name.starts_with("verdict")) verdict = find(field.name.c_str(), text);
  }
}

bool is_fixed_column(std::string_view name) {
  const RunColumns columns({}, {});
  const Field* field = columns.layout.find(name);
  return field != nullptr && field->offset <= columns.solution_length.offset;
}

}  // namespace fairgrid
