#include <fmt/format.h>

#include "algorithms/core/names.hpp"
#include "io/job/file_pattern.hpp"
#include "io/job/instance_source.hpp"
#include "io/job/job_blocks.hpp"
#include "io/table/amount_style.hpp"
#include "io/text/units.hpp"

namespace fairgrid {
namespace {

/// An axis for each parameter that is given or has a default, in declared order.
std::vector<Axis> instance_axes(const TomlValue& block, const std::vector<Parameter>& parameters,
                                const std::vector<std::string>& other_keys) {
  std::vector<std::string> keys = names_of(parameters);
  keys.insert(keys.end(), other_keys.begin(), other_keys.end());
  block.allow_keys(keys);
  std::vector<Axis> axes;
  for (const Parameter& parameter : parameters) {
    if (const auto given = block.find(parameter.name)) {
      axes.push_back(given->axis(&parameter));
    } else if (parameter.fallback) {
      axes.push_back({parameter.name, {*parameter.fallback}});
    }
  }
  if (combinations(axes) > most_combinations) {
    block.fail(fmt::format("the grid is too large: it has more than the limit of {} points",
                           count_text(most_combinations)));
  }
  return axes;
}

void add_grid(const TomlValue& block, const Problem& problem, Job& job) {
  if (job.own ? job.own->generate.empty() : !problem.generate)
    block.fail(problem.name + " has no generator, so this block needs files");
  InstanceBlock grid{instance_axes(block, problem.grid, {"count", "files"})};
  if (const auto count = block.find("count")) grid.count = count->integer(1, most_runs);
  block.blame([&] {
    resolve(problem.grid, combination(grid.axes, 0));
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

void add_file(InstanceFile file, const Problem& problem, std::span<const Problem> others, Job& job,
              FileNotes& notes) {
  const auto [loaded, content] = read_job_instance(problem, job, file, others);
  for (const std::string& note : loaded.notes) notes.add(file.source, note);
  if (const std::string unit = stored_unit(loaded); !unit.empty()) {
    notes.add_of_kind(unit, file.source, file.source + ": its results are stored in " + unit);
  }
  file.content = content;
  InstanceBlock block{.file = std::move(file)};
  for (const auto& [name, value] :
       problem.measure ? problem.measure(loaded.instance) : Settings()) {
    block.axes.push_back({name, {value}});
  }
  job.blocks.push_back(std::move(block));
}

}  // namespace

void add_instances(const TomlValue& block, const Problem& problem, std::span<const Problem> others,
                   Job& job, FileNotes& notes) {
  const auto patterns = block.find("files");
  if (!patterns) return add_grid(block, problem, job);

  const auto options = instance_axes(block, problem.forms.options, {"files"});
  if (patterns->items().empty()) patterns->fail("files is empty: give it a pattern");
  for (const TomlValue& pattern : patterns->items()) {
    const std::vector<std::string> sources = matching_files(job.directory, pattern.text());
    if (sources.empty()) {
      pattern.fail(fmt::format("no file matches '{}' in {}", pattern.text(), job.directory));
    }
    for (const std::string& source : sources) {
      for (std::int64_t point = 0; point < combinations(options); ++point) {
        pattern.blame([&] {
          add_file({source, combination(options, point)}, problem, others, job, notes);
        });
      }
    }
  }
}

}  // namespace fairgrid
