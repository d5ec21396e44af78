#include <fmt/format.h>

#include "algorithms/core/names.hpp"
#include "io/job/file_pattern.hpp"
#include "io/job/instance_source.hpp"
#include "io/job/job_blocks.hpp"
#include "io/job/tags.hpp"
#include "io/results/columns.hpp"
#include "io/table/amount_style.hpp"
#include "io/text/placeholders.hpp"
#include "io/text/units.hpp"

namespace fairgrid {
namespace {

/// In a job's own problem, any key that a command has a placeholder for is a parameter too.
bool is_told_to_a_command(const std::string& key, const Job& job) {
  return job.own && (has_placeholder(job.own->check, key) ||
                     std::ranges::any_of(job.entries, [&](const Entry& entry) {
                       return entry.mentions('{' + key + '}');
                     }));
}

Axis free_axis(const TomlValue& member, Job& job) {
  const std::string& name = member.key();
  const auto column = std::ranges::find(job.grid, name, &GridColumn::name);
  if (is_fixed_column(name) || std::ranges::count(job.metrics, name, &Metric::name) > 0 ||
      (column != job.grid.end() && column->is_tag))
    member.fail(fmt::format("a parameter cannot be called '{}': a column has that name", name));
  Axis axis = member.axis(nullptr);
  for (const Value& value : axis.values) include_value(job.grid, name, value);
  return axis;
}

/// An axis for each parameter that is given or has a default, in declared order.
std::vector<Axis> instance_axes(const TomlValue& block, const std::vector<Parameter>& parameters,
                                const std::vector<std::string>& other_keys, Job& job) {
  std::vector<std::string> keys = names_of(parameters);
  keys.insert(keys.end(), other_keys.begin(), other_keys.end());
  keys.insert(keys.end(), {"files", "tags", "attributes"});
  std::vector<Axis> axes;
  for (const Parameter& parameter : parameters) {
    if (const auto given = block.find(parameter.name)) {
      axes.push_back(given->axis(&parameter));
    } else if (parameter.fallback) {
      axes.push_back({parameter.name, {*parameter.fallback}});
    }
  }
  std::map<std::string, Axis> by_name;
  for (const TomlValue& member : block.members()) {
    if (std::ranges::count(keys, member.key()) > 0 || !is_told_to_a_command(member.key(), job))
      continue;
    by_name.emplace(keys.emplace_back(member.key()), free_axis(member, job));
  }
  for (const auto& [name, axis] : by_name) axes.push_back(axis);
  block.allow_keys(keys);
  if (combinations(axes) > most_combinations) {
    block.fail(fmt::format("the grid is too large: it has more than the limit of {} points",
                           count_text(most_combinations)));
  }
  return axes;
}

void add_grid(const TomlValue& block, const Problem& problem, Job& job, FileNotes& notes) {
  if (job.own ? job.own->generate.empty() : !problem.generate)
    block.fail(problem.name + " has no generator, so this block needs files");
  InstanceBlock grid{instance_axes(block, problem.grid, {"count"}, job)};
  if (const auto count = block.find("count")) grid.count = count->integer(1, most_runs);
  block.blame([&] {
    Settings declared;
    for (const Axis& axis : grid.axes) {
      if (std::ranges::count(problem.grid, axis.name, &Parameter::name) > 0)
        declared.set(axis.name, axis.values[0]);
    }
    resolve(problem.grid, declared);
    BlockTags(block, names_of(problem.grid), job).apply({}, grid, notes);
    if (!problem.validate_cell) return;
    for (std::int64_t point = 0; point < combinations(grid.axes); ++point) {
      problem.validate_cell(combination(grid.axes, point));
    }
  });
  job.blocks.push_back(std::move(grid));
}

/// Empty if the results are in the file's own numbers.
std::string stored_unit(const LoadedInstance& loaded) {
  const std::string_view base = base_unit(loaded.amount_style);
  if (loaded.decimals == 0) return std::string(base);
  return fmt::format("units of 1e-{}{}{}", loaded.decimals, base.empty() ? "" : " ", base);
}

InstanceBlock block_for(InstanceFile file, const Problem& problem, std::span<const Problem> others,
                        const Job& job, FileNotes& notes) {
  const auto [loaded, content] = read_job_instance(problem, job, file, others);
  for (const std::string& note : loaded.notes) notes.add(file.source, note);
  if (const std::string unit = stored_unit(loaded); !unit.empty()) {
    notes.add_of_kind(unit, file.source, file.source + ": its results are stored in " + unit);
  }
  file.content = content;
  InstanceBlock block{.file = std::move(file)};
  for (const auto& [name, value] : job.own           ? block.file->options
                                   : problem.measure ? problem.measure(loaded.instance)
                                                     : Settings()) {
    block.axes.push_back({name, {value}});
  }
  return block;
}

/// By their paths from the file's folder.
std::vector<std::string> companions_of(const FamilyMember& file, const TomlValue& with,
                                       const Job& job) {
  const std::filesystem::path path = std::filesystem::path(job.directory) / file.source;
  std::vector<std::string> found;
  for (std::string pattern : with.texts()) {
    fill_in(pattern, file.families);
    fill_in(pattern, {{"stem", path.stem().string()}});
    if (pattern.starts_with('/') || ('/' + pattern + '/').find("/../") != std::string::npos)
      with.fail(fmt::format("'{}' must lie in the instance's folder, or below it", pattern));
    const std::vector<std::string> files = matching_files(path.parent_path(), pattern);
    if (files.empty())
      with.fail(fmt::format("no file matches '{}' beside {}", pattern, file.source));
    found.insert(found.end(), files.begin(), files.end());
  }
  std::ranges::sort(found);
  found.erase(std::unique(found.begin(), found.end()), found.end());
  return found;
}

/// The files that belong to an instance are none themselves.
std::vector<FamilyMember> instances_matching(const TomlValue& pattern,
                                             const std::optional<TomlValue>& with, const Job& job) {
  std::vector<FamilyMember> files =
      pattern.blame([&] { return matching_families(job.directory, pattern.text()); });
  for (std::string companion : with ? with->texts() : std::vector<std::string>()) {
    fill_in(companion, {{"stem", "*"}});
    std::erase_if(files, [&](const FamilyMember& file) {
      std::string own = companion;
      fill_in(own, file.families);
      return matches_pattern(own, std::filesystem::path(file.source).filename());
    });
  }
  if (files.empty())
    pattern.fail(fmt::format("no file matches '{}' in {}", pattern.text(), job.directory));
  return files;
}

}  // namespace

void add_instances(const TomlValue& block, const Problem& problem, std::span<const Problem> others,
                   Job& job, FileNotes& notes) {
  const auto patterns = block.find("files");
  if (!patterns) return add_grid(block, problem, job, notes);

  const auto options = instance_axes(block, problem.forms.options,
                                     std::vector<std::string>(job.own ? 1 : 0, "with"), job);
  const auto with = job.own ? block.find("with") : std::nullopt;
  BlockTags tags(block, names_of(problem.forms.options), job);
  if (patterns->items().empty()) patterns->fail("files is empty: give it a pattern");
  for (const TomlValue& pattern : patterns->items()) {
    for (const FamilyMember& member : instances_matching(pattern, with, job)) {
      InstanceFile file{member.source};
      if (with) file.companions = companions_of(member, *with, job);
      for (std::int64_t point = 0; point < combinations(options); ++point) {
        file.options = combination(options, point);
        pattern.blame([&] {
          job.blocks.push_back(block_for(file, problem, others, job, notes));
          tags.apply(member.families, job.blocks.back(), notes);
        });
      }
    }
  }
  tags.finish();
}

}  // namespace fairgrid
