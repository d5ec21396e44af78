#include "io/table/markdown_table.hpp"

#include <algorithm>

namespace fairgrid {
namespace {

bool has_pipe(std::string_view line) { return line.find('|') != std::string_view::npos; }

bool has_only_rule_letters(std::string_view line) {
  return has_pipe(line) && line.find_first_not_of("-|: ") == std::string_view::npos &&
         line.find('-') != std::string_view::npos;
}

std::string_view without_emphasis(std::string_view cell) {
  for (const std::string_view mark : {"**", "`"}) {
    if (cell.size() > 2 * mark.size() && cell.starts_with(mark) && cell.ends_with(mark)) {
      cell = cell.substr(mark.size(), cell.size() - 2 * mark.size());
    }
  }
  return cell;
}

std::vector<std::string> cells_of_line(std::string_view line) {
  if (line.starts_with('|')) line.remove_prefix(1);
  std::vector<std::string> cells;
  bool escaped = false;
  for (const std::string_view part : parts_between(line, '|')) {
    if (escaped) {
      cells.back().back() = '|';
      cells.back() += part;
    } else {
      cells.emplace_back(without_emphasis(part));
    }
    escaped = part.ends_with('\\');
  }
  if (line.ends_with('|')) cells.pop_back();
  return cells;
}

/// The line under the header. With several, it is a drawn grid or more than one table.
std::optional<std::size_t> find_rule(const std::vector<std::string_view>& lines,
                                     std::size_t first) {
  std::optional<std::size_t> rule;
  for (std::size_t at = first; at < lines.size(); ++at) {
    if (!has_only_rule_letters(lines[at])) continue;
    // A later row of single dashes is data.
    if (rule && lines[at].find("--") != std::string_view::npos) return std::nullopt;
    if (!rule) rule = at;
  }
  const bool one_above = rule && *rule > first && has_pipe(lines[*rule - 1]) &&
                         (*rule < first + 2 || !lines[*rule - 2].starts_with('|'));
  return one_above ? rule : std::nullopt;
}

}  // namespace

std::optional<TableFrame> markdown_frame(const TextFile& file, const Settings& options) {
  if (!has_pipe(file.text) || (options.has("delimiter") && options.text("delimiter") != "pipe")) {
    return std::nullopt;
  }
  const std::vector<std::string_view> lines = parts_between(file.text, '\n');
  const std::size_t first = skipped_lines(options);
  const std::optional<std::size_t> rule = find_rule(lines, first);
  if (!rule) return std::nullopt;
  TableFrame frame{.delimiter = Delimiter::pipe};
  for (std::size_t at = first; at < lines.size(); ++at) {
    if (lines[at].empty() || lines[at].starts_with("```") || at == *rule) continue;
    // Within the table a line with no pipe is a faulty row, and no remark.
    const bool within = at > *rule && at + 1 < lines.size() && has_pipe(lines[at + 1]);
    if (at + 1 < *rule || lines[at].starts_with("# ") || (!has_pipe(lines[at]) && !within)) {
      file.note(at + 1, excerpt(lines[at]) + " stands outside the table, and is left out");
      continue;
    }
    const std::vector<std::string> cells = cells_of_line(lines[at]);
    if (std::ranges::all_of(cells, &std::string::empty)) continue;
    frame.records.add_row(file, cells, at + 1);
    if (at + 1 == *rule && !(options.has("header") && options.text("header") == "no")) {
      frame.header_row = frame.first_row++;
    }
  }
  return frame;
}

}  // namespace fairgrid
