#include "algorithms/core/names.hpp"
#include "io/job/job_blocks.hpp"
#include "io/job/job_file.hpp"
#include "io/table/delimiter.hpp"

namespace fairgrid {
namespace {

std::vector<std::vector<std::string>> read_published(const std::filesystem::path& path) {
  const TextFile file = read_text_file(path, largest_job_bytes);
  const Records records(file, detect_delimiter(file));
  std::vector<std::vector<std::string>> rows;
  for (std::size_t row = 0; row < records.size(); ++row) {
    if (rows.empty() && records.cell(row, 0).starts_with('#')) continue;
    const std::size_t width = rows.empty() ? records.filled_width(row) : rows[0].size();
    if (records.filled_width(row) > width) {
      file.fail(records.line(row), "this row has more cells than the header");
    }
    auto& cells = rows.emplace_back();
    for (std::size_t column = 0; column < width; ++column)
      cells.emplace_back(records.cell(row, column));
  }
  if (rows.size() < 2) file.fail(1, "published figures need a header and a row");
  return rows;
}

std::vector<Filter> read_filters(const TomlValue& where) {
  std::vector<Filter> filters;
  for (const TomlValue& member : where.members()) {
    Filter& filter = filters.emplace_back(Filter{member.key()});
    for (const Value& value : member.axis(nullptr).values) filter.values.push_back(to_text(value));
  }
  return filters;
}

}  // namespace

void add_table(const TomlValue& block, const TableKeyCheck& check, Job& job) {
  TableSpec table;
  std::vector<std::string> keys{"where", "digits", "published", "at", "shift"};
  for (const auto& [key, target] : table_flags) keys.push_back(key);
  for (const auto& [key, target] : table_words) keys.push_back(key);
  for (const auto& [key, target] : table_lists) keys.push_back(key);
  block.allow_keys(keys);

  for (const TomlValue& member : block.members()) {
    const std::string& key = member.key();
    const bool takes_several = key == "metric" || key == "repeats";
    if (table_words.contains(key))
      table.*table_words.at(key) = takes_several ? join(member.texts(), ",") : member.text();
    if (table_lists.contains(key)) table.*table_lists.at(key) = member.texts();
    if (key == "where") table.where = read_filters(member);
    if (key == "digits") table.digits = member.integer(0, 15);
    if (key == "at") table.at = member.duration();
    if (key == "shift")
      table.shift =
          std::get<double>(member.blame([&] { return shift_parameter().accept(member.scalar()); }));
    if (table_flags.contains(key))
      table.*table_flags.at(key) = std::get<bool>(
          member.blame([&] { return Parameter::flag(key, "", false).accept(member.scalar()); }));
    if (key == "published") {
      const auto path = std::filesystem::path(job.directory) / member.text();
      table.published = member.blame([&] { return read_published(path); });
    }
  }
  for (const TomlValue& member : block.members()) {
    if (check) member.blame([&] { check(job, table, member.key()); });
  }
  job.tables.push_back(std::move(table));
}

}  // namespace fairgrid
