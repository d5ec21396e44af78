// The option `machines`: a number, names with perhaps their speeds, or a table.
#include <fmt/format.h>

#include <filesystem>
#include <set>

#include "io/instances/balance.hpp"
#include "io/table/input_file.hpp"

namespace fairgrid::balance {
namespace {

GivenMachines listed_machines(const std::vector<std::string_view>& parts) {
  GivenMachines given{static_cast<int>(parts.size())};
  std::vector<Decimal> speeds;
  std::set<std::string_view> seen;
  for (const std::string_view part : parts) {
    const std::size_t mark = part.rfind('=');
    const std::string_view name = trimmed(part.substr(0, mark));
    if (name.empty()) throw InputError("--machines has an empty name");
    if (!seen.insert(name).second) throw InputError("--machines names " + excerpt(name) + " twice");
    given.names.emplace_back(name);
    const auto speed =
        mark == part.npos ? Decimal{1, 0} : parse_amount(trimmed(part.substr(mark + 1)), '.');
    if (!speed || speed->digits <= 0)
      throw InputError(fmt::format("--machines {}: a speed is a number above 0", excerpt(part)));
    speeds.push_back(*speed);
    if (mark != part.npos) given.columns["speed"];
  }
  if (!given.columns.empty()) given.columns["speed"].values = std::move(speeds);
  return given;
}

std::string column_key(std::string_view heading) {
  std::string key = lower_case(heading);
  std::ranges::replace_if(
      key, [](char letter) { return letter == ' ' || letter == '-'; }, '_');
  if (key == "speeds") return "speed";
  return key == "initial" || key == "initial_loads" ? "initial_load" : key;
}

GivenMachines tabled_machines(const TextFile& main, const Settings& options) {
  const TextFile file = read_side_file(options, "machines");
  Settings own{{"header", "yes"}};
  for (const char* name : {"decimal", "last_row", "totals"}) {
    if (options.has(name)) own.set(name, options.text(name));
  }
  Table table(file, own, TableShape::list);
  if (!table.name_column && !is_machine_column(column_key(table.heading(0)))) {
    table.name_column = 0;
    std::erase(table.value_columns, 0);
  }
  GivenMachines given{static_cast<int>(table.rows()), table.row_names()};
  if (const std::string_view heading = table.heading(table.name_column.value_or(0));
      table.name_column && !heads_names(heading) && !heads_machines(heading))
    file.note(table.top_line(), fmt::format("{} is taken for a heading", excerpt(heading)));
  const std::vector<std::string> headings = table.headings(table.value_columns);
  for (std::size_t at = 0; at < headings.size(); ++at) {
    const std::size_t column = table.value_columns[at];
    const std::string key = column_key(headings[at]);
    if (is_quantity(headings[at]))
      file.fail(table.top_line(), "a table of machines needs a header, such as machine,speed");
    if (const ColumnContents held = table.contents(column);
        held.numbers + held.amount_like == 0 && !is_machine_column(key)) {
      file.note(table.top_line(),
                fmt::format("the column {} is left out", table.column_label(column)));
      continue;
    }
    const ScaledAmounts amounts = table.amounts({column}, "an amount", EmptyCells::allowed);
    if (key == "speed" && std::ranges::min(amounts.values) < 0)
      file.note(0, "a missing speed is taken for 1");
    GivenAmounts& values = given.columns[key] = {.kind = amounts.units.kind};
    for (const Size value : amounts.values)
      values.values.push_back(value < 0 ? GivenAmounts::unlimited
                                        : Decimal{value, -amounts.decimals});
  }
  for (const std::string& note : file.named_notes()) main.note(0, note);
  return given;
}

}  // namespace

bool is_machine_column(std::string_view key) {
  constexpr std::array keys{"speed", "initial_load", "capacity", "min_jobs", "max_jobs"};
  return std::ranges::count(keys, key) > 0;
}

std::optional<GivenAmounts> take_column(GivenMachines& machines, std::string_view heading) {
  const std::string key = column_key(heading);
  if (is_machine_column(key)) return std::nullopt;
  auto column = machines.columns.extract(key);
  return column ? std::optional(std::move(column.mapped())) : std::nullopt;
}

GivenMachines given_machines(const TextFile& file, const Settings& options) {
  if (!options.has("machines")) return {};
  const std::string text = to_text(*options.find("machines"));
  const std::vector<std::string_view> parts = parts_between(text, ',');
  if (is_amount(text) && (parts.size() == 1 || parts.back() == "000")) {
    const Parameter count = Parameter::integer("machines", "", 1, most_machines);
    return {static_cast<int>(std::get<std::int64_t>(count.parse(text)))};
  }
  if (std::error_code absent; std::filesystem::exists(text, absent))
    return tabled_machines(file, options);
  if (parts.size() == 1 && text.find('=') == text.npos) {
    throw InputError(
        fmt::format("--machines {} is no file; it also takes a number, Ann,Ben or fast=2,slow=1",
                    excerpt(text)));
  }
  return listed_machines(parts);
}

}  // namespace fairgrid::balance
