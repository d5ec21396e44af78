#include "io/render/document.hpp"
#include "io/text/json_output.hpp"

namespace fairgrid {
namespace {

Json table_json(const ReportTable& table) {
  std::vector<std::string> columns = table.key_names;
  for (const auto& [group, name] : table.columns)
    columns.push_back(group.empty() ? name : group + ' ' + name);
  Json rows = Json::array();
  Json marked = Json::array();
  for (const ReportTable::Row& row : table.rows) {
    Json cells = row.keys;
    Json best = Json::array();
    for (const ReportTable::Figure& figure : row.figures) {
      if (figure.is_best) best.push_back(columns[cells.size()]);
      cells.push_back(figure.estimate ? json_figure(figure.estimate->value) : Json());
    }
    rows.push_back(std::move(cells));
    marked.push_back(std::move(best));
  }
  return {{"title", table.title},
          {"columns", columns},
          {"rows", rows},
          {"marked", marked},
          {"notes", table.notes}};
}

}  // namespace

std::string report_json(const Document& report) {
  Json tables = Json::array();
  for (const ReportTable& table : report.tables) tables.push_back(table_json(table));
  return json_line({{"best", report.best ? Json(*report.best) : Json()},
                    {"ranking", report.ranking},
                    {"warnings", report.warnings},
                    {"findings", report.findings},
                    {"tables", tables}}) +
         '\n';
}

}  // namespace fairgrid
