#include "io/report/export.hpp"

#include <fmt/format.h>

#include <cmath>

#include "io/text/escape.hpp"
#include "io/text/json.hpp"

namespace fairgrid {
namespace {

std::string value_text(const Chunk& chunk, const Field& field, std::size_t row, bool json) {
  if (field.kind == Field::Kind::text)
    return (json ? json_string : csv_text)(chunk.text(field, row));
  if (field.kind == Field::Kind::integer) return std::to_string(chunk.integer(field, row));
  const double number = chunk.real(field, row);
  return json || !std::isnan(number) ? json_number(number) : "";
}

}  // namespace

void export_rows(const ResultsFile& file, ExportFormat format, bool with_solutions,
                 std::ostream& out) {
  const bool json = format == ExportFormat::json;
  file.read_runs([&](TableReader& table) {
    const std::vector<Field>& fields = table.layout().fields;
    std::vector<std::string> names;
    names.reserve(fields.size() + 1);
    for (const Field& field : fields)
      names.push_back(json ? json_string(field.name) + ": " : csv_text(field.name));
    if (with_solutions) names.emplace_back(json ? "\"solution\": " : "solution");
    out << (json ? "[" : fmt::format("{}\n", fmt::join(names, ",")));

    std::size_t index = 0;
    std::vector<std::string> cells;
    const auto detail =
        with_solutions ? ResultsFile::Detail::everything : ResultsFile::Detail::status;
    file.for_each_outcome(ResultsFile::Rows::current, detail, [&](const Outcome& outcome) {
      const auto [chunk, row] = table.seek(index++);
      cells.clear();
      for (const Field& field : fields) cells.push_back(value_text(chunk, field, row, json));
      if (with_solutions)
        cells.push_back(
            fmt::format("{0}[{1}]{0}", json ? "" : "\"", fmt::join(outcome.solution, ",")));
      for (std::size_t column = 0; json && column < cells.size(); ++column)
        cells[column].insert(0, names[column]);
      out << (json ? fmt::format("{}\n{{{}}}", index > 1 ? "," : "", fmt::join(cells, ", "))
                   : fmt::format("{}\n", fmt::join(cells, ",")));
    });
    if (json) out << "\n]\n";
  });
}

}  // namespace fairgrid
