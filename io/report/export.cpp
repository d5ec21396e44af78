#include "io/report/export.hpp"

#include <fmt/format.h>

#include <cmath>
#include <utility>

#include "algorithms/core/names.hpp"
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

/// Writes rows of cells as a list of JSON objects, or as CSV under a header.
class RowWriter {
 public:
  RowWriter(std::vector<std::string> names, bool json, std::ostream& out)
      : names_(std::move(names)), json_(json), out_(out) {
    for (std::string& name : names_) name = json ? json_string(name) + ": " : csv_text(name);
    out << (json ? "[" : fmt::format("{}\n", fmt::join(names_, ",")));
  }

  void write(std::vector<std::string>& cells) {
    if (!json_) {
      out_ << fmt::format("{}\n", fmt::join(cells, ","));
      return;
    }
    for (std::size_t column = 0; column < cells.size(); ++column) {
      cells[column].insert(0, names_[column]);
    }
    out_ << fmt::format("{}\n{{{}}}", std::exchange(separator_, ","), fmt::join(cells, ", "));
  }

  void finish() { out_ << (json_ ? "\n]\n" : ""); }

 private:
  std::vector<std::string> names_;
  bool json_;
  std::ostream& out_;
  const char* separator_ = "";
};

}  // namespace

void export_rows(const ResultsFile& file, ExportFormat format, bool with_solutions,
                 std::ostream& out) {
  const bool json = format == ExportFormat::json;
  const char* quote = json ? "" : "\"";
  const auto detail =
      with_solutions ? ResultsFile::Detail::everything : ResultsFile::Detail::status;
  file.read_runs([&](TableReader& table) {
    const std::vector<Field>& fields = table.layout().fields;
    std::vector<std::string> names = names_of(fields);
    if (with_solutions) names.emplace_back("solution");
    RowWriter writer(std::move(names), json, out);

    std::size_t index = 0;
    std::vector<std::string> cells;
    file.for_each_outcome(ResultsFile::Rows::current, detail, [&](const Outcome& outcome) {
      const auto [chunk, row] = table.seek(index++);
      cells.clear();
      for (const Field& field : fields) cells.push_back(value_text(chunk, field, row, json));
      if (with_solutions) {
        cells.push_back(fmt::format("{0}[{1}]{0}", quote, fmt::join(outcome.solution, ",")));
      }
      writer.write(cells);
    });
    writer.finish();
  });
}

}  // namespace fairgrid
