#include "io/results/results_writer.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/results/columns.hpp"
#include "io/results/side_tables.hpp"

namespace fairgrid {
namespace {

class SolutionArray {
 public:
  explicit SolutionArray(const hdf5::Handle& file)
      : entry_(layout_.add("", Field::Kind::integer, 4)), table_(file, "solutions", layout_) {}

  /// Returns where the solution starts.
  std::int64_t add(const Solution& solution) {
    const std::int64_t offset = table_.rows();
    for (const std::int32_t value : solution) {
      table_.set_integer(entry_, value);
      table_.end_row();
    }
    return offset;
  }
  void finish() { table_.finish(); }

 private:
  RowLayout layout_;
  Field entry_;
  TableWriter table_;
};

class RunTable {
 public:
  RunTable(const hdf5::Handle& file, RunTableName name, std::span<const Job> jobs,
           OutcomeStore& outcomes, SolutionArray& solutions, OriginTable& origins)
      : columns_(jobs, outcomes.text_widths()),
        table_(file, name == RunTableName::runs ? "runs" : "retired", columns_.layout,
               outcomes.untaken() + outcomes.superseded()),
        side_tables_(file, name),
        solutions_(solutions),
        origins_(origins) {}

  /// Writes what `take(key, outcome)` yields for the plan's runs, and returns the count.
  template <class Take>
  std::int64_t add(const Plan& plan, Take take) {
    const std::int64_t before = table_.rows();
    std::optional<std::uint32_t> cell;
    encode_entries(plan.job());
    Outcome outcome;
    plan.for_each_task([&](Task task) {
      for (const Key run = plan.run_key(task); take(run, outcome);) {
        if (cell != task.cell) encode_parameters(plan.parameters(*(cell = task.cell)));
        set_identity(plan, task);
        set_result(outcome);
        side_tables_.add(outcome, table_.rows());
        table_.end_row();
      }
    });
    return table_.rows() - before;
  }

  void finish() {
    table_.finish();
    side_tables_.finish();
  }

 private:
  static std::string encoded(const Field& field, const Settings& values, const std::string& name) {
    std::string bytes;
    const bool known = values.has(name);
    const bool* flag = known ? std::get_if<bool>(values.find(name)) : nullptr;
    if (flag != nullptr && field.kind != Field::Kind::text)
      return encoded(field, {{name, std::int64_t{*flag ? 1 : 0}}}, name);
    if (field.kind == Field::Kind::integer) {
      put(bytes, known ? values.integer(name) : no_parameter);
    } else if (field.kind == Field::Kind::real) {
      put(bytes, known ? values.real(name) : missing);
    } else if (known) {
      bytes = to_text(*values.find(name));
    }
    return bytes;
  }

  void encode_parameters(const Settings& parameters) {
    parameter_bytes_.clear();
    for (const Field& field : columns_.grid)
      parameter_bytes_.push_back(encoded(field, parameters, field.name));
  }

  void encode_entries(const Job& job) {
    entry_bytes_.clear();
    for (const Entry& entry : job.entries) {
      auto& own = entry_bytes_.emplace_back();
      for (const auto& [name, field] : columns_.parameters)
        own.emplace_back(&field, encoded(field, entry.parameters, name));
    }
  }

  void set_identity(const Plan& plan, Task task) {
    for (const auto& [field, bytes] : entry_bytes_[plan.slots()[task.slot].entry])
      table_.set_text(*field, bytes);
    if (columns_.run_seed)
      table_.set_integer(*columns_.run_seed, plan.given_seed(task).value_or(no_parameter));
    table_.set_key(columns_.instance, plan.instance_key(task));
    table_.set_key(columns_.seed, plan.instance_seed(task));
    table_.set_text(columns_.source, plan.source(task.cell));
    for (std::size_t index = 0; index < columns_.grid.size(); ++index) {
      table_.set_text(columns_.grid[index], parameter_bytes_[index]);
    }
    table_.set_integer(columns_.replicate, task.replicate);
    table_.set_text(columns_.algorithm, plan.entry(task).label);
    table_.set_integer(columns_.repeat, plan.slots()[task.slot].repeat);
  }

  void set_metric(const Field& field, const Outcome& outcome) {
    const auto number = std::ranges::find(outcome.metrics, field.name, &Measurement::name);
    const bool has_number = number != outcome.metrics.end();
    if (field.kind == Field::Kind::real)
      return table_.set_real(field, has_number ? number->value : missing);
    const auto words = std::ranges::find(outcome.text_metrics, field.name, &TextMeasurement::name);
    if (words != outcome.text_metrics.end()) return table_.set_text(field, words->text);
    if (has_number) table_.set_text(field, to_text(number->value));
  }

  void set_result(const Outcome& outcome) {
    table_.set_key(columns_.run, outcome.run);
    table_.set_text(columns_.status, status_name(outcome.status));
    table_.set_real(columns_.objective, outcome.objective);
    table_.set_real(columns_.bound, outcome.bound);
    table_.set_integer(columns_.optimal, outcome.optimal ? 1 : 0);
    table_.set_real(columns_.cpu_seconds, outcome.cpu_seconds);
    table_.set_real(columns_.wall_seconds, outcome.wall_seconds);
    table_.set_text(columns_.host, outcome.host);
    for (const Field& field : columns_.metrics) set_metric(field, outcome);
    table_.set_text(*columns_.verdict, conclusion_name(outcome.conclusion));
    table_.set_integer(columns_.solution_offset, solutions_.add(outcome.solution));
    table_.set_integer(columns_.solution_length, std::ssize(outcome.solution));
    table_.set_real(*columns_.peak_memory_bytes, outcome.peak_memory_bytes);
    table_.set_integer(*columns_.origin, origins_.number_of(outcome.origin));
  }

  RunColumns columns_;
  TableWriter table_;
  SideTablesWriter side_tables_;
  SolutionArray& solutions_;
  OriginTable& origins_;
  std::vector<std::string> parameter_bytes_;
  std::vector<std::vector<std::pair<const Field*, std::string>>> entry_bytes_;
};

/// Returns the jobs that have rows in the file, the current one last.
std::vector<Job> write_rows(const hdf5::Handle& file, std::vector<Job> jobs,
                            OutcomeStore& outcomes) {
  SolutionArray solutions(file);
  OriginTable origins;
  const auto take = [&](Key run, Outcome& outcome) { return outcomes.take(run, outcome); };
  RunTable runs(file, RunTableName::runs, {&jobs.back(), 1}, outcomes, solutions, origins);
  const Plan current(jobs.back());
  runs.add(current, take);
  hdf5::write_attribute(file, "planned_runs", current.runs());

  RunTable retired(file, RunTableName::retired, jobs, outcomes, solutions, origins);
  std::vector<std::int64_t> rows_of_job(jobs.size());
  for (auto index = std::ssize(jobs) - 2; index >= 0 && outcomes.untaken() > 0; --index) {
    rows_of_job[index] = retired.add(Plan(jobs[index]), take);
  }
  std::int64_t superseded = 0;
  for (auto index = std::ssize(jobs) - 1; index >= 0 && outcomes.superseded() > 0; --index) {
    const std::int64_t rows = retired.add(Plan(jobs[index]), [&](Key run, Outcome& outcome) {
      return outcomes.take_superseded(run, outcome);
    });
    rows_of_job[index] += rows;
    superseded += rows;
  }
  hdf5::write_attribute(file, "superseded_rows", superseded);
  runs.finish();
  retired.finish();
  solutions.finish();
  origins.write(file);

  for (auto index = std::ssize(jobs) - 2; index >= 0; --index) {
    if (rows_of_job[index] == 0) jobs.erase(jobs.begin() + index);
  }
  return jobs;
}

void write_launches(const hdf5::Handle& file, const std::vector<Launch>& launches) {
  RowLayout layout;
  for (const auto& [name, field] : launch_texts) {
    std::size_t bytes = 1;
    for (const Launch& launch : launches) bytes = std::max(bytes, (launch.*field).size());
    layout.add(name, Field::Kind::text, bytes);
  }
  for (const auto& [name, field] : launch_numbers) layout.add(name, Field::Kind::integer);
  TableWriter table(file, "launches", layout, launches.size());
  for (const Launch& launch : launches) {
    for (const auto& [name, field] : launch_texts) table.set_text(layout.at(name), launch.*field);
    for (const auto& [name, field] : launch_numbers)
      table.set_integer(layout.at(name), launch.*field);
    table.end_row();
  }
  table.finish();
}

void write_jobs(const hdf5::Handle& file, const std::vector<Job>& jobs) {
  const Job& job = jobs.back();
  hdf5::write_attribute(file, "format_version", format_version);
  hdf5::write_attribute(file, "problem", job.problem);
  hdf5::write_attribute(file, "sense", job.sense_name());
  hdf5::write_text(file, "job", job.text);
  for (std::size_t index = 0; index < jobs.size(); ++index) {
    hdf5::write_text(file, fmt::format("plans/{}", index), job_to_json(jobs[index]));
  }
}

}  // namespace

void write_results(const hdf5::Handle& file, std::vector<Job> jobs,
                   const std::vector<Launch>& launches, OutcomeStore& outcomes,
                   const std::vector<Trial>& trials) {
  write_jobs(file, write_rows(file, std::move(jobs), outcomes));
  write_launches(file, launches);
  write_trials(file, trials);
}

void write_results(const std::filesystem::path& path, std::vector<Job> jobs,
                   const std::vector<Launch>& launches, OutcomeStore& outcomes,
                   const std::vector<Trial>& trials) {
  const std::filesystem::path temporary = beside(path, ".tmp");
  try {
    hdf5::Handle file = hdf5::create_file(temporary);
    write_results(file, std::move(jobs), launches, outcomes, trials);
    file.close();
    replace_durably(temporary, path);
  } catch (const std::runtime_error& error) {
    ::unlink(temporary.c_str());
    throw StorageError(fmt::format("cannot write {}: {}", path.string(), error.what()));
  }
}

}  // namespace fairgrid
