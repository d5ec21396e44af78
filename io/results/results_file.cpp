#include "io/results/results_file.hpp"

#include <fmt/format.h>

#include <cerrno>
#include <cmath>
#include <fstream>

#include "io/results/journal.hpp"

namespace fairgrid {
namespace {

template <class Read>
auto blaming(const std::filesystem::path& path, Read read) {
  try {
    return read();
  } catch (const hdf5::Error& error) {
    const std::string_view cause = error.what();
    throw InputError(fmt::format("{} is {} ({}); restore it, or move it away to start afresh",
                                 path.string(),
                                 cause.starts_with("truncated") ? "truncated" : "damaged", cause));
  }
}

hdf5::Handle open_results(const std::filesystem::path& path) {
  std::ifstream stream(path, std::ios::binary);
  if (!stream) {
    const std::string cause = std::strerror(errno);
    std::error_code unreadable;
    throw InputError(exists(journal_path(path), unreadable)
                         ? fmt::format("{} is not written yet: its job is still running or was "
                                       "killed; see 'fairgrid status'",
                                       path.string())
                         : fmt::format("{}: {}", path.string(), cause));
  }
  std::string signature(4, '\0');
  if (!stream.read(signature.data(), 4) || signature != "\x89HDF") {
    throw InputError(
        fmt::format("{} is not a fairgrid results file: it is not HDF5", path.string()));
  }
  return blaming(path, [&] { return hdf5::open_file(path); });
}

std::vector<Launch> read_launches(const hdf5::Handle& file) {
  TableReader table(file, "launches");
  std::vector<Launch> launches;
  for (std::size_t index = 0; index < table.rows(); ++index) {
    const auto [chunk, row] = table.seek(index);
    Launch& launch = launches.emplace_back();
    for (const auto& [name, field] : launch_texts) {
      if (const Field* stored = table.layout().find(name)) launch.*field = chunk.text(*stored, row);
    }
    for (const auto& [name, field] : launch_numbers) {
      launch.*field = chunk.integer(table.layout().at(name), row);
    }
  }
  return launches;
}

void read_figures(const RunColumns& columns, const std::vector<Origin>& origins, const Chunk& chunk,
                  std::size_t row, Outcome& outcome) {
  outcome.objective = chunk.real(columns.objective, row);
  outcome.bound = chunk.real(columns.bound, row);
  outcome.optimal = chunk.integer(columns.optimal, row) != 0;
  outcome.cpu_seconds = chunk.real(columns.cpu_seconds, row);
  outcome.wall_seconds = chunk.real(columns.wall_seconds, row);
  outcome.host = chunk.text(columns.host, row);
  if (columns.peak_memory_bytes)
    outcome.peak_memory_bytes = chunk.real(*columns.peak_memory_bytes, row);
  const std::int64_t origin = columns.origin ? chunk.integer(*columns.origin, row) : no_origin;
  if (origin < no_origin || origin >= std::ssize(origins))
    throw hdf5::Error("a row's origin lies outside /origins");
  if (origin == no_origin) {
    outcome.origin.reset();
  } else {
    outcome.origin = origins[origin];
  }
  const auto conclusion =
      conclusion_named(columns.verdict ? chunk.text(*columns.verdict, row) : "");
  if (!conclusion) throw hdf5::Error("a row has an unknown verdict");
  outcome.conclusion = *conclusion;
  outcome.metrics.clear();
  outcome.text_metrics.clear();
  for (const Field& metric : columns.metrics) {
    if (metric.kind == Field::Kind::text) {
      if (std::string text = chunk.text(metric, row); !text.empty())
        outcome.text_metrics.push_back({metric.name, std::move(text)});
    } else if (const double value = chunk.real(metric, row); !std::isnan(value)) {
      outcome.metrics.push_back({metric.name, value});
    }
  }
}

void read_solution(TableReader& solutions, std::size_t offset, std::size_t length,
                   Solution& solution) {
  const Field& entry = solutions.layout().fields[0];
  if (entry.kind != Field::Kind::integer || offset > solutions.rows() ||
      length > solutions.rows() - offset) {
    throw hdf5::Error("a solution lies outside /solutions");
  }
  solution.resize(length);
  for (std::int32_t& value : solution) {
    const auto [chunk, row] = solutions.seek(offset++);
    value = static_cast<std::int32_t>(chunk.integer(entry, row));
  }
}

}  // namespace

ResultsFile::ResultsFile(const std::filesystem::path& path)
    : ResultsFile(path, open_results(path)) {}

ResultsFile::ResultsFile(std::filesystem::path path, hdf5::Handle file)
    : path_(std::move(path)), file_(std::move(file)) {
  blaming(path_, [&] {
    const auto version = hdf5::read_attribute(file_, "format_version");
    if (version > format_version) {
      throw InputError(
          fmt::format("{} has format version {}, and this fairgrid reads up to {}; use "
                      "a newer fairgrid",
                      path_.string(), *version, format_version));
    }
    if (!version || !hdf5::has_object(file_, "plans")) {
      throw InputError(fmt::format("{} is not a fairgrid results file: it is some other HDF5 file",
                                   path_.string()));
    }
    try {
      do {
        jobs_.push_back(
            job_from_json(hdf5::read_text(file_, fmt::format("plans/{}", jobs_.size()))));
      } while (hdf5::has_object(file_, fmt::format("plans/{}", jobs_.size())));
    } catch (const InputError& error) {
      throw hdf5::Error(error.what());
    }
    launches_ = read_launches(file_);
    current_rows_ = TableReader(file_, "runs").rows();
    retired_rows_ = TableReader(file_, "retired").rows();
    if (current_rows_ > most_runs || retired_rows_ > 100 * most_runs) {
      throw hdf5::Error("it claims more rows than a job can have");
    }
    origins_ = read_origins(file_);
    superseded_rows_ = hdf5::read_attribute(file_, "superseded_rows").value_or(0);
    if (superseded_rows_ > retired_rows_) throw hdf5::Error("/retired lacks rows");
    retired_rows_ -= superseded_rows_;
  });
}

std::size_t ResultsFile::rows(Rows which) const {
  if (which == Rows::superseded) return superseded_rows_;
  return current_rows_ + (which == Rows::all ? retired_rows_ : 0);
}

std::vector<Trial> ResultsFile::trials() const {
  return blaming(path_, [&] { return read_trials(file_); });
}

void ResultsFile::read_runs(const std::function<void(TableReader&)>& read) const {
  blaming(path_, [&] {
    TableReader table(file_, "runs");
    read(table);
  });
}

void ResultsFile::for_each_trace_point(
    const std::function<void(Key run, const TracePoint&)>& visit) const {
  blaming(path_, [&] {
    if (!hdf5::has_object(file_, "traces")) return;
    TableReader table(file_, "traces");
    const RowLayout& layout = table.layout();
    const std::array fields{layout.at("run"), layout.at("seconds"), layout.at("objective"),
                            layout.at("bound")};
    for (std::size_t index = 0; index < table.rows(); ++index) {
      const auto [chunk, row] = table.seek(index);
      visit(chunk.key(fields[0], row),
            {chunk.real(fields[1], row), chunk.real(fields[2], row), chunk.real(fields[3], row)});
    }
  });
}

void ResultsFile::read_outcomes(RunTableName name, std::size_t first, std::size_t count,
                                Detail detail, const OutcomeVisitor& visit) const {
  if (count == 0) return;
  TableReader table(file_, name == RunTableName::runs ? "runs" : "retired");
  const RunColumns columns(table.layout());
  TableReader solutions(file_, "solutions");
  std::optional<SideTablesReader> side_tables;
  if (detail != Detail::status) side_tables.emplace(file_, name, detail);
  Outcome outcome;
  for (std::size_t index = first; index < first + count; ++index) {
    const auto [chunk, row] = table.seek(index);
    outcome.run = chunk.key(columns.run, row);
    if (index == first || !chunk.same_as_row_before(columns.status, row)) {
      const auto status = status_named(chunk.text(columns.status, row));
      if (!status) throw hdf5::Error("a row has an unknown status");
      outcome.status = *status;
    }
    if (side_tables) {
      read_figures(columns, origins_, chunk, row, outcome);
      side_tables->complete(outcome, static_cast<std::int64_t>(index));
    }
    if (detail >= Detail::solutions) {
      read_solution(solutions, chunk.integer(columns.solution_offset, row),
                    chunk.integer(columns.solution_length, row), outcome.solution);
    }
    visit(outcome);
  }
}

void ResultsFile::for_each_outcome(Rows which, Detail detail, const OutcomeVisitor& visit) const {
  blaming(path_, [&] {
    if (which == Rows::superseded) {
      return read_outcomes(RunTableName::retired, retired_rows_, superseded_rows_, detail, visit);
    }
    read_outcomes(RunTableName::runs, 0, current_rows_, detail, visit);
    if (which == Rows::all) read_outcomes(RunTableName::retired, 0, retired_rows_, detail, visit);
  });
}

}  // namespace fairgrid
