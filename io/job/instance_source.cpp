#include "io/job/instance_source.hpp"

#include <fmt/core.h>

namespace fairgrid {

LoadedInstance read_job_instance(const Job& job, const InstanceFile& file) {
  const std::filesystem::path directory = job.directory;
  Settings options = file.options;
  for (const Parameter& option : instance_format(job.problem).options) {
    if (option.kind != Parameter::Kind::path || !options.has(option.name)) continue;
    const std::filesystem::path path = directory / options.text(option.name);
    if (std::error_code unreadable; exists(path, unreadable))
      options.set(option.name, path.string());
  }
  return read_instance(job.problem, read_text_file(directory / file.source), options);
}

Key content_hash(std::string_view problem, const std::any& instance) {
  return hash_of(instance_format(problem).to_json(instance));
}

std::any make_instance(const Problem& problem, const Plan& plan, Task task) {
  if (const auto& file = plan.file(task.cell)) {
    LoadedInstance loaded = read_job_instance(plan.job(), *file);
    if (content_hash(problem.name, loaded.instance) != file->content) {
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
