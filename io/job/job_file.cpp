#include "io/job/job_file.hpp"

#include <fmt/format.h>

#include <set>
#include <unordered_map>

#include "algorithms/core/names.hpp"
#include "io/job/command_keys.hpp"
#include "io/job/job_blocks.hpp"
#include "io/job/problem_block.hpp"
#include "io/job/tune/tune_block.hpp"
#include "io/results/columns.hpp"
#include "io/text/units.hpp"

namespace fairgrid {
namespace {

/// As many as the system's plain set of cores can name.
constexpr int most_cores = 1024;

void refuse_taken_names(const Problem& problem) {
  std::vector<std::string> names = names_of(problem.metrics);
  for (const Parameter& parameter : problem.grid) names.push_back(parameter.name);
  std::set<std::string> taken{"", "count", "files", "solution"};
  for (const std::string& name : names) {
    if (is_fixed_column(name) || !taken.insert(name).second) {
      throw InputError(fmt::format(
          "a grid parameter or metric of {} cannot be called '{}': a column or key has that name",
          problem.name, name));
    }
  }
}

void set_problem(const Problem& problem, Job& job) {
  refuse_taken_names(problem);
  job.problem = problem.name;
  job.sense = problem.sense;
  job.generator_revision = problem.generator_revision;
  job.metrics = problem.metrics;
  for (const Parameter& parameter : problem.grid) {
    using enum GridColumn::Kind;
    const bool whole = parameter.kind == Parameter::Kind::integer;
    job.grid.push_back({parameter.name, whole                                     ? integer
                                        : parameter.kind == Parameter::Kind::real ? real
                                                                                  : text});
  }
}

/// Where the instances choose the sense, they must agree: a report ranks all its runs one way.
void settle_sense(const Problem& problem, Job& job) {
  std::set<Sense> senses;
  for (const InstanceBlock& block : job.blocks) {
    for (std::int64_t point = 0; point < combinations(block.axes); ++point)
      senses.insert(problem.sense_in(combination(block.axes, point)));
  }
  if (senses.size() > 1)
    throw InputError(
        "some instances maximise their objective and others minimise it; give each kind a job of "
        "its own");
  job.sense = *senses.begin();
}

void read_limits(const TomlValue& table, Job& job) {
  table.allow_keys({"time", "cpu", "memory", "cores", "allowance", "check_time", "generate_time"});
  Limits& limits = job.limits;
  if (const auto time = table.find("time")) limits.seconds = time->duration();
  if (const auto cpu = table.find("cpu")) limits.cpu_seconds = cpu->duration();
  if (const auto allowance = table.find("allowance")) {
    if (!limits.time_limit()) allowance->fail("an allowance needs a time limit, which it extends");
    const std::string given = to_text(allowance->scalar());
    limits.allowance = given == "0" || given == "0s" ? 0 : allowance->duration();
  }
  // Code within our process gets as long as a run, and a minute at least.
  if (!job.own && limits.time_limit())
    job.check_seconds = job.generate_seconds = std::max(job.check_seconds, *limits.time_limit());
  read_check_times(table, job);
  if (const auto memory = table.find("memory")) {
    limits.bytes = memory->blame([&] { return parse_byte_count(to_text(memory->scalar())); });
  }
  if (const auto cores = table.find("cores"))
    limits.cores = static_cast<int>(cores->integer(1, most_cores));
}

std::vector<TomlValue> required_blocks(const TomlValue& root, std::string_view key) {
  const auto blocks = root.find(key);
  if (!blocks || blocks->items().empty())
    root.fail(fmt::format("the job has no [[{}]] block", key));
  return blocks->items();
}

void note_equal_files(const Job& job, FileNotes& notes) {
  std::unordered_map<Key, std::string> first_source;
  for (const InstanceBlock& block : job.blocks) {
    if (!block.file) continue;
    const std::string& first =
        first_source.emplace(block.file->content, block.file->source).first->second;
    if (first != block.file->source) {
      notes.add_of_kind("equal", block.file->source,
                        fmt::format("{} holds the same instance as {}, so it runs once",
                                    block.file->source, first));
    }
  }
}

/// An instance that two blocks give has the tags of the first.
void note_lost_tags(const Plan& plan, std::vector<std::string>& notes) {
  const std::vector<InstanceBlock>& blocks = plan.job().blocks;
  std::vector<bool> has_cells(blocks.size());
  for (const Plan::Cell& cell : plan.cells()) has_cells[cell.block] = true;
  for (std::size_t index = 0; index < blocks.size(); ++index) {
    const InstanceBlock& block = blocks[index];
    if (has_cells[index] || block.tags.empty()) continue;
    notes.push_back(fmt::format("{} in the job already, and keeps the tags that it was given first",
                                block.file ? "the instance of " + block.file->source + " is"
                                           : "each instance of a later [[instances]] block is"));
    return;
  }
}

}  // namespace

JobFile read_job(const TextFile& file, const std::vector<Problem>& problems,
                 const TableKeyCheck& check) {
  const toml::table document = parse_toml(file);
  const TomlValue root(file, document, "the job");
  root.allow_keys(
      {"problem", "name", "seed", "instances", "algorithms", "limits", "tables", "best_known"});
  const std::filesystem::path path = std::filesystem::absolute(file.name);
  Job job{
      .name = path.stem(), .text = file.text, .directory = weakly_canonical(path.parent_path())};
  if (const auto name = root.find("name")) {
    job.name = name->text();
    if (job.name.empty() || job.name.find_first_of(std::string("/\n\0", 3)) != std::string::npos)
      name->fail("the job's name must do as the name of a file");
  }
  std::vector<std::string> notes;
  const TomlValue given = root.at("problem");
  const Problem problem =
      given.is_table() ? read_own_problem(given, required_blocks(root, "instances"), job, notes)
                       : given.blame([&] { return find_named(problems, given.text(), "problem"); });
  given.blame([&] { set_problem(problem, job); });
  if (const auto seed = root.find("seed")) job.seed = seed->integer(0, INT64_MAX);
  if (const auto limits = root.find("limits")) read_limits(*limits, job);
  Fingerprinter fingerprinter(job.directory);
  const std::vector<TomlValue> algorithms = required_blocks(root, "algorithms");
  std::vector<TomlValue> tuned_blocks;
  for (const TomlValue& block : algorithms) {
    add_algorithms(block, problem, job, fingerprinter, notes);
    tuned_blocks.resize(job.tunings.size(), block);
  }
  if (job.own) add_problem_programs(given, fingerprinter, job, notes);
  // Late, since reading the files may take a while.
  const std::vector<TomlValue> blocks = required_blocks(root, "instances");
  FileNotes on_files;
  for (const TomlValue& block : blocks) add_instances(block, problem, problems, job, on_files);
  if (problem.sense_in) blocks.back().blame([&] { settle_sense(problem, job); });
  if (const auto tables = root.find("tables")) {
    for (const TomlValue& block : tables->items()) add_table(block, check, job);
  }
  drop_notes_on_known_placeholders(job, notes);
  note_equal_files(job, on_files);
  for (std::string& line : on_files.lines()) notes.push_back(std::move(line));
  if (const auto known = root.find("best_known")) add_best_known(*known, job, notes);
  complete_tunings(tuned_blocks, job);
  Plan plan = blocks.back().blame([&] { return Plan(std::move(job)); });
  note_lost_tags(plan, notes);
  return {std::move(plan), std::move(notes)};
}

JobFile read_job_file(const std::filesystem::path& path, const std::vector<Problem>& problems,
                      const TableKeyCheck& check) {
  return read_job(read_text_file(path, largest_job_bytes), problems, check);
}

}  // namespace fairgrid
