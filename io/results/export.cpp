#include "io/results/export.hpp"

#include <fmt/format.h>

#include <cmath>
#include <utility>

#include "algorithms/core/names.hpp"
#include "io/text/escape.hpp"
#include "io/text/json_output.hpp"

namespace fairgrid {
namespace {

std::string csv_cell(const Chunk& chunk, const Field& field, std::size_t row) {
  if (field.kind == Field::Kind::text) return csv_text(chunk.text(field, row));
  if (field.kind == Field::Kind::integer) return std::to_string(chunk.integer(field, row));
  const double number = chunk.real(field, row);
  return std::isnan(number) ? "" : fmt::format("{}", number);
}

Json json_cell(const Chunk& chunk, const Field& field, std::size_t row) {
  if (field.kind == Field::Kind::text) return chunk.text(field, row);
  if (field.kind == Field::Kind::integer) return chunk.integer(field, row);
  return json_figure(chunk.real(field, row));
}

/// One that was passed on unread becomes a string.
Json solution_json(const Outcome& outcome) {
  if (!outcome.solution_text || !outcome.solution.empty()) return outcome.solution;
  const auto& [bytes, is_json] = *outcome.solution_text;
  return is_json ? Json::verbatim(one_line(bytes)) : Json(bytes);
}

std::string solution_cell(const Outcome& outcome) {
  if (!outcome.solution_text || !outcome.solution.empty())
    return fmt::format("\"[{}]\"", join(outcome.solution, ","));
  return csv_text(solution_json(outcome).text());
}

template <class Visit>
void for_each_row(const ResultsFile& file, TableReader& table, bool with_solutions, Visit visit) {
  const auto detail = with_solutions ? Detail::solutions : Detail::status;
  std::size_t index = 0;
  file.for_each_outcome(ResultsFile::Rows::current, detail, [&](const Outcome& outcome) {
    const auto [chunk, row] = table.seek(index++);
    visit(chunk, row, outcome);
  });
}

void write_csv(const ResultsFile& file, TableReader& table, bool with_solutions,
               std::ostream& out) {
  const std::vector<Field>& fields = table.layout().fields;
  std::vector<std::string> cells = names_of(fields);
  for (std::string& name : cells) name = csv_text(name);
  out << fmt::format("{}{}\n", join(cells, ","), with_solutions ? ",solution" : "");
  for_each_row(file, table, with_solutions,
               [&](const Chunk& chunk, std::size_t row, const Outcome& outcome) {
                 cells.clear();
                 for (const Field& field : fields) cells.push_back(csv_cell(chunk, field, row));
                 if (with_solutions) cells.push_back(solution_cell(outcome));
                 out << fmt::format("{}\n", join(cells, ","));
               });
}

/// A row at a time, since a file may hold more than fits in memory.
void write_json(const ResultsFile& file, TableReader& table, bool with_solutions,
                std::ostream& out) {
  JsonObject object;
  const char* separator = "\n";
  out << '[';
  for_each_row(file, table, with_solutions,
               [&](const Chunk& chunk, std::size_t row, const Outcome& outcome) {
                 for (const Field& field : table.layout().fields)
                   object.set(field.name, json_cell(chunk, field, row));
                 if (with_solutions) object.set("solution", solution_json(outcome));
                 out << std::exchange(separator, ",\n") << Json(object).text();
               });
  out << "\n]\n";
}

}  // namespace

void export_rows(const ResultsFile& file, ExportFormat format, bool with_solutions,
                 std::ostream& out) {
  file.read_runs([&](TableReader& table) {
    (format == ExportFormat::json ? write_json : write_csv)(file, table, with_solutions, out);
  });
}

}  // namespace fairgrid
