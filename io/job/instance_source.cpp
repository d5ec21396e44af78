#include "io/job/instance_source.hpp"

#include <fmt/format.h>

namespace fairgrid {

namespace {

FileInstance read_unparsed(const std::filesystem::path& path) {
  std::string bytes = read_file_bytes(path);
  const Key content = hash_of(bytes);
  return {{InstanceText{path.filename(), std::move(bytes)}}, content};
}

}  // namespace

InstanceText InstanceText::unnamed(std::string bytes) {
  const bool is_json = bytes.starts_with('{') || bytes.starts_with('[');
  return {is_json ? "instance.json" : "instance.txt", std::move(bytes)};
}

FileInstance read_job_instance(const Problem& problem, const Job& job, const InstanceFile& file,
                               std::span<const Problem> others) {
  const std::filesystem::path directory = job.directory;
  if (job.own) return read_unparsed(directory / file.source);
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
    for (const auto& [name, value] : file.options)
      text.text += fmt::format("\n{}={}", name, to_text(value));
  }
  return {std::move(loaded), hash_of(text.text)};
}

std::any make_instance(const Problem& problem, const Plan& plan, Task task) {
  if (const auto& file = plan.file(task.cell)) {
    auto [loaded, content] = read_job_instance(problem, plan.job(), *file);
    if (content != file->content) {
      throw ChangedInstance(fmt::format("{} has changed since the job was planned", file->source));
    }
    return std::move(loaded.instance);
  }
  if (problem.generator_revision != plan.job().generator_revision) {
    throw ChangedInstance(fmt::format("the job used revision {} of the generator, and this is {}",
                                      plan.job().generator_revision, problem.generator_revision));
  }
  Random random(plan.instance_seed(task));
  return problem.generate(plan.parameters(task.cell), random);
}

}  // namespace fairgrid
