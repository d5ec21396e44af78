#include "io/job/instance_source.hpp"

#include <fmt/format.h>

namespace fairgrid {

namespace {

std::string options_text(const Settings& options) {
  std::string text;
  for (const auto& [name, value] : options) text += fmt::format("\n{}={}", name, to_text(value));
  return text;
}

FileInstance read_unparsed(const std::filesystem::path& path, const InstanceFile& file) {
  InstanceText text{path.filename(), read_file_bytes(path)};
  Key content = hash_of(text.bytes);
  for (const std::string& name : file.companions) {
    text.companions.push_back({name, read_file_bytes(path.parent_path() / name)});
    content = hash_of(fmt::format("{} {}", content, hash_of(text.companions.back().bytes)));
  }
  if (!file.options.empty())
    content = hash_of(std::to_string(content) + options_text(file.options));
  return {{std::move(text)}, content};
}

}  // namespace

InstanceText InstanceText::unnamed(std::string bytes) {
  const bool is_json = bytes.starts_with('{') || bytes.starts_with('[');
  return {is_json ? "instance.json" : "instance.txt", std::move(bytes)};
}

FileInstance read_job_instance(const Problem& problem, const Job& job, const InstanceFile& file,
                               std::span<const Problem> others) {
  const std::filesystem::path directory = job.directory;
  if (job.own) return read_unparsed(directory / file.source, file);
  Settings options = file.options;
  for (const Parameter& option : problem.forms.options) {
    if (option.kind != Parameter::Kind::path || !options.has(option.name)) continue;
    const std::filesystem::path path = directory / options.text(option.name);
    if (std::error_code unreadable; exists(path, unreadable))
      options.set(option.name, path.string());
  }
  TextFile text = read_instance_file(problem, directory / file.source, options);
  LoadedInstance loaded = read_instance(problem, text, options, others);
  if (problem.forms.write) {
    text.text = problem.forms.write(loaded.instance);
  } else {
    text.text += options_text(file.options);
  }
  return {std::move(loaded), hash_of(text.text)};
}

Settings placeholders_of_cell(const Plan& plan, std::uint32_t cell) {
  Settings values = plan.parameters(cell);
  for (const GridColumn& column : plan.job().grid) {
    if (!values.has(column.name)) values.set(column.name, std::string());
  }
  return values;
}

std::any make_instance(const Problem& problem, const Plan& plan, Task task) {
  const auto finished = [&](std::any instance) {
    if (auto* text = plan.job().own ? std::any_cast<InstanceText>(&instance) : nullptr)
      text->placeholders = placeholders_of_cell(plan, task.cell);
    return instance;
  };
  if (const auto& file = plan.file(task.cell)) {
    auto [loaded, content] = read_job_instance(problem, plan.job(), *file);
    if (content != file->content) {
      throw ChangedInstance(fmt::format("{} has changed since the job was planned", file->source));
    }
    return finished(std::move(loaded.instance));
  }
  if (problem.generator_revision != plan.job().generator_revision) {
    throw ChangedInstance(fmt::format("the job used revision {} of the generator, and this is {}",
                                      plan.job().generator_revision, problem.generator_revision));
  }
  Random random(plan.instance_seed(task));
  return finished(problem.generate(plan.grid_values(task.cell), random));
}

}  // namespace fairgrid
