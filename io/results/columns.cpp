#include "io/results/columns.hpp"

#include <algorithm>

namespace fairgrid {
namespace {

/// Adds the field, or widens the one of that name.
void include(std::vector<Field>& fields, const Field& field) {
  const auto known = std::ranges::find(fields, field.name, &Field::name);
  if (known == fields.end()) {
    fields.push_back(field);
  } else if (known->kind == field.kind) {
    known->bytes = std::max(known->bytes, field.bytes);
  } else if (known->kind == Field::Kind::text || field.kind == Field::Kind::text) {
    // A parameter of a job's own problem changes its kind with the values that it is given.
    constexpr std::size_t longest_number = 24;
    *known = {field.name, Field::Kind::text, std::max({known->bytes, field.bytes, longest_number})};
  } else {
    known->kind = Field::Kind::real;
  }
}

Field grid_field(const Job& job, const GridColumn& column) {
  if (column.kind == GridColumn::Kind::integer) return {column.name, Field::Kind::integer};
  if (column.kind == GridColumn::Kind::real) return {column.name, Field::Kind::real};
  Field field{column.name, Field::Kind::text, 1};
  for (const InstanceBlock& block : job.blocks) {
    const auto axis = std::ranges::find(block.axes, column.name, &Axis::name);
    if (axis == block.axes.end()) continue;
    for (const Value& value : axis->values)
      field.bytes = std::max(field.bytes, to_text(value).size());
  }
  return field;
}

RowLayout layout_for(std::span<const Job> jobs, std::size_t host_bytes) {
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
    for (const Metric& metric : job.metrics) include(metrics, {metric.name, real});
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
  layout.add("host", text, host_bytes);
  for (const Field& field : metrics) layout.add(field.name, real);
  layout.add("solution_offset", integer);
  layout.add("solution_length", integer, 4);
  // A job's own column keeps such a name, which format 1 left free.
  for (Field field : {Field{"peak_memory_bytes", real}, Field{"origin", integer, 4}}) {
    while (std::ranges::count(layout.fields, field.name, &Field::name) > 0) field.name += '_';
    layout.add(field.name, field.kind, field.bytes);
  }
  return layout;
}

}  // namespace

RunColumns::RunColumns(std::span<const Job> jobs, std::size_t host_bytes)
    : RunColumns(layout_for(jobs, host_bytes)) {}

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
      metrics.push_back(find(field.name.c_str(), real));
    }
    if (field.offset <= solution_length.offset) continue;
    if (field.name.starts_with("peak_memory_bytes"))
      peak_memory_bytes = find(field.name.c_str(), real);
    if (field.name.starts_with("origin")) origin = find(field.name.c_str(), integer);
  }
}

bool is_fixed_column(std::string_view name) {
  const RunColumns columns({}, 1);
  return name != columns.peak_memory_bytes->name && name != columns.origin->name &&
         std::ranges::count(columns.layout.fields, name, &Field::name) > 0;
}

}  // namespace fairgrid
