#include "io/results/results_writer.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/results/columns.hpp"

namespace fairgrid {
namespace {

class MessageTable {
 public:
  MessageTable(const hdf5::Handle& file, const char* name)
      : run_(layout_.add("run", Field::Kind::text, 16)),
        message_(layout_.add("message", Field::Kind::text, longest_message)),
        table_(file, name, layout_, 255) {}

  void add(const Outcome& outcome) {
    table_.set_key(run_, outcome.run);
    table_.set_text(message_, outcome.message);
    table_.end_row();
  }
  void finish() { table_.finish(); }

 private:
  RowLayout layout_;
  Field run_;
  Field message_;
  TableWriter table_;
};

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
  RunTable(const hdf5::Handle& file, const char* name, std::span<const Job> jobs,
           OutcomeStore& outcomes, SolutionArray& solutions)
      : columns_(jobs, outcomes.longest_host()),
        table_(file, name, columns_.layout, outcomes.untaken()),
        outcomes_(outcomes),
        solutions_(solutions) {}

  /// Writes the plan's outcomes that no table has yet, and says whether there were any.
  template <class KeepMessage>
  bool add(const Plan& plan, KeepMessage keep_message) {
    const std::int64_t before = table_.rows();
    std::optional<std::uint32_t> cell;
    Outcome outcome;
    plan.for_each_task([&](Task task) {
      if (outcomes_.untaken() == 0 || !outcomes_.take(plan.run_key(task), outcome)) return;
      if (cell != task.cell) encode_parameters(plan.parameters(*(cell = task.cell)));
      set_identity(plan, task);
      set_result(outcome);
      table_.end_row();
      if (is_failure(outcome.status) || !outcome.message.empty()) keep_message(outcome);
    });
    return table_.rows() > before;
  }
  void finish() { table_.finish(); }

 private:
  void encode_parameters(const Settings& parameters) {
    parameter_bytes_.clear();
    for (const Field& field : columns_.grid) {
      std::string& bytes = parameter_bytes_.emplace_back();
      const bool known = parameters.has(field.name);
      if (field.kind == Field::Kind::integer) {
        put(bytes, known ? parameters.integer(field.name) : no_parameter);
      } else if (field.kind == Field::Kind::real) {
        put(bytes, known ? parameters.real(field.name) : missing);
      } else if (known) {
        bytes = to_text(*parameters.find(field.name));
      }
    }
  }

  void set_identity(const Plan& plan, Task task) {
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

  void set_result(const Outcome& outcome) {
    table_.set_key(columns_.run, outcome.run);
    table_.set_text(columns_.status, status_name(outcome.status));
    table_.set_real(columns_.objective, outcome.objective);
    table_.set_real(columns_.bound, outcome.bound);
    table_.set_integer(columns_.optimal, outcome.optimal ? 1 : 0);
    table_.set_real(columns_.cpu_seconds, outcome.cpu_seconds);
    table_.set_real(columns_.wall_seconds, outcome.wall_seconds);
    table_.set_text(columns_.host, outcome.host);
    for (const Field& field : columns_.metrics) {
      const auto metric = std::ranges::find(outcome.metrics, field.name, &Measurement::name);
      table_.set_real(field, metric == outcome.metrics.end() ? missing : metric->value);
    }
    table_.set_integer(columns_.solution_offset, solutions_.add(outcome.solution));
    table_.set_integer(columns_.solution_length, std::ssize(outcome.solution));
  }

  RunColumns columns_;
  TableWriter table_;
  OutcomeStore& outcomes_;
  SolutionArray& solutions_;
  std::vector<std::string> parameter_bytes_;
};

/// Returns the jobs that have rows in the file, the current one last.
std::vector<Job> write_rows(const hdf5::Handle& file, std::vector<Job> jobs,
                            OutcomeStore& outcomes) {
  SolutionArray solutions(file);
  MessageTable failures(file, "failures");
  MessageTable killed(file, "killed");
  RunTable runs(file, "runs", {&jobs.back(), 1}, outcomes, solutions);
  const Plan current(jobs.back());
  runs.add(current, [&](const Outcome& outcome) {
    (is_failure(outcome.status) ? failures : killed).add(outcome);
  });
  hdf5::write_attribute(file, "planned_runs", current.runs());

  MessageTable retired_messages(file, "retired_messages");
  RunTable retired(file, "retired", jobs, outcomes, solutions);
  for (auto index = std::ssize(jobs) - 2; index >= 0; --index) {
    const auto keep_message = [&](const Outcome& outcome) { retired_messages.add(outcome); };
    if (outcomes.untaken() == 0 || !retired.add(Plan(jobs[index]), keep_message)) {
      jobs.erase(jobs.begin() + index);
    }
  }
  for (MessageTable* messages : {&failures, &killed, &retired_messages}) messages->finish();
  runs.finish();
  retired.finish();
  solutions.finish();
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
  hdf5::write_attribute(file, "sense", job.sense == Sense::minimise ? "min" : "max");
  hdf5::write_text(file, "job", job.text);
  for (std::size_t index = 0; index < jobs.size(); ++index) {
    hdf5::write_text(file, fmt::format("plans/{}", index), job_to_json(jobs[index]));
  }
}

}  // namespace

void write_results(const std::filesystem::path& path, std::vector<Job> jobs,
                   const std::vector<Launch>& launches, OutcomeStore& outcomes) {
  const std::filesystem::path temporary = beside(path, ".tmp");
  try {
    hdf5::Handle file = hdf5::create_file(temporary);
    write_jobs(file, write_rows(file, std::move(jobs), outcomes));
    write_launches(file, launches);
    file.close();
    replace_durably(temporary, path);
  } catch (const std::runtime_error& error) {
    ::unlink(temporary.c_str());
    throw StorageError(fmt::format("cannot write {}: {}", path.string(), error.what()));
  }
}

}  // namespace fairgrid
