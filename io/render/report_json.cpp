#include "io/render/document.hpp"
#include "io/text/json_output.hpp"

namespace fairgrid {
namespace {

Json table_json(const ReportTable& table) {
  std::vector<std::string> columns = table.key_names;
  for (const auto& [group, name] : table.columns)
    columns.push_back(std::string(group).append(group.empty() ? "" : " ").append(name));
  std::vector<Json> rows;
  std::vector<Json> marked;
  for (const ReportTable::Row& row : table.rows) {
    std::vector<Json> cells(row.keys.begin(), row.keys.end());
    std::vector<std::string> best;
    for (const ReportTable::Figure& figure : row.figures) {
      if (figure.is_best) best.push_back(columns[cells.size()]);
      cells.push_back(figure.estimate ? json_figure(figure.estimate->value) : Json());
    }
    rows.emplace_back(cells);
    marked.emplace_back(best);
  }
  return JsonObject{{"title", table.title},
                    {"columns", columns},
                    {"rows", rows},
                    {"marked", marked},
                    {"notes", table.notes}};
}

}  // namespace

std::string report_json(const Document& report) {
  std::vector<Json> tables;
  tables.reserve(report.tables.size());
  for (const ReportTable& table : report.tables) tables.push_back(table_json(table));
  JsonObject versions;
  for (const auto& [label, version] : report.versions) versions.set(label, version);
  return JsonObject{
      {"best", report.best},         {"ranking", report.ranking}, {"warnings", report.warnings},
      {"findings", report.findings}, {"tables", tables},          {"versions", versions}}
      .line();
}

}  // namespace fairgrid
