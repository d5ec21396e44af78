#include "io/results/results_file.hpp"

#include <fmt/core.h>

#include <cerrno>
#include <cmath>
#include <fstream>
#include <unordered_map>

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
    for (const auto& [name, field] : launch_texts)
      launch.*field = chunk.text(table.layout().at(name), row);
    for (const auto& [name, field] : launch_numbers) {
      launch.*field = chunk.integer(table.layout().at(name), row);
    }
  }
  return launches;
}

std::unordered_map<Key, std::string> read_messages(const hdf5::Handle& file) {
  std::unordered_map<Key, std::string> messages;
  for (const char* name : {"failures", "killed", "retired_messages"}) {
    TableReader table(file, name);
    const Field run = table.layout().at("run");
    const Field message = table.layout().at("message");
    for (std::size_t index = 0; index < table.rows(); ++index) {
      const auto [chunk, row] = table.seek(index);
      messages[chunk.key(run, row)] = chunk.text(message, row);
    }
  }
  return messages;
}

void read_figures(const RunColumns& columns, const Chunk& chunk, std::size_t row,
                  Outcome& outcome) {
  outcome.objective = chunk.real(columns.objective, row);
  outcome.bound = chunk.real(columns.bound, row);
  outcome.optimal = chunk.integer(columns.optimal, row) != 0;
  outcome.cpu_seconds = chunk.real(columns.cpu_seconds, row);
  outcome.wall_seconds = chunk.real(columns.wall_seconds, row);
  outcome.host = chunk.text(columns.host, row);
  outcome.metrics.clear();
  for (const Field& metric : columns.metrics) {
    const double value = chunk.real(metric, row);
    if (!std::isnan(value)) outcome.metrics.push_back({metric.name, value});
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

ResultsFile::ResultsFile(std::filesystem::path path)
    : path_(std::move(path)), file_(open_results(path_)) {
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
  });
}

std::size_t ResultsFile::rows(Rows which) const {
  return current_rows_ + (which == Rows::all ? retired_rows_ : 0);
}

void ResultsFile::read_runs(const std::function<void(TableReader&)>& read) const {
  blaming(path_, [&] {
    TableReader table(file_, "runs");
    read(table);
  });
}

void ResultsFile::for_each_outcome(Rows which, Detail detail, const OutcomeVisitor& visit) const {
  blaming(path_, [&] {
    std::unordered_map<Key, std::string> messages;
    if (detail != Detail::status) messages = read_messages(file_);
    TableReader solutions(file_, "solutions");
    Outcome outcome;
    const auto read_table = [&](const char* name) {
      TableReader table(file_, name);
      const RunColumns columns(table.layout());
      for (std::size_t index = 0; index < table.rows(); ++index) {
        const auto [chunk, row] = table.seek(index);
        outcome.run = chunk.key(columns.run, row);
        const auto status = status_named(chunk.text(columns.status, row));
        if (!status) throw hdf5::Error("a row has an unknown status");
        outcome.status = *status;
        if (detail != Detail::status) {
          read_figures(columns, chunk, row, outcome);
          outcome.message = outcome.status == Status::ok ? "" : messages[outcome.run];
        }
        if (detail == Detail::everything) {
          read_solution(solutions, chunk.integer(columns.solution_offset, row),
                        chunk.integer(columns.solution_length, row), outcome.solution);
        }
        visit(outcome);
      }
    };
    read_table("runs");
    if (which == Rows::all) read_table("retired");
  });
}

}  // namespace fairgrid
